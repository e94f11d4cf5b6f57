# Uses the action as a job would. "make test-action" runs this under act, and checks the annotations and summaries too.
name: action

on: [workflow_call, workflow_dispatch]

permissions:
  contents: read

jobs:
  action:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
        with: { persist-credentials: false }

      # A local action is built from source. There is no setup-go, so it has to find a Go by itself.
      - run: (cd / && type -P go && go version) >"$RUNNER_TEMP/go-before" || true
      - id: install
        uses: ./
        env: { GOOS: plan9, GOFLAGS: -mod=vendor, GOTOOLCHAIN: go1.21.0 } # as a job might set them for its own builds
      - name: retry is on the PATH, and the job's Go is as it was
        run: |
          retry --version
          (cd / && type -P go && go version) >"$RUNNER_TEMP/go-after" || true
          cmp "$RUNNER_TEMP/go-before" "$RUNNER_TEMP/go-after"
          touch "$RUNNER_TEMP/built"

      - id: pass
        uses: ./
        with:
          run: test -f step.sh
          working-directory: action

      - id: recovery
        uses: ./
        with:
          run: |
            printf 'no line end' >&2
            test "$RETRY_ATTEMPT" = 3
          attempts: 4
          delay: 10ms

      - id: timeout
        uses: ./
        continue-on-error: true
        with: { run: sleep 600, attempts: 2, delay: 0, timeout: 5s }

      - id: failure
        uses: ./
        continue-on-error: true
        with: { run: exit 7, delay: 0 }

      - id: quotes
        uses: ./
        env:
          TEXT: |-
            it's "quoted" `touch ran` $(touch ran) $HOME \ * %s
        with:
          run: |
            cat >said <<'END'
            it's "quoted" `touch ran` $(touch ran) $HOME \ * %s
            END
            test "$(cat said)" = "$TEXT"
            test -f hooked
          flags: |
            --name 'it'\''s "$(touch ran)"' -d 0
            --on-retry "echo \"it's\" >hooked"

      - id: nick-fields
        uses: ./
        with:
          command: exit 127
          timeout_minutes: 1
          max_attempts: 2
          retry_wait_seconds: 0
          shell: bash
          continue_on_error: true

      - name: Git Bash does not rewrite what looks like a path
        uses: ./
        env: { BASE: /api }
        with: { run: test "$BASE" = /api, attempts: 1 }

      - id: multi-line
        uses: ./
        continue-on-error: true
        with:
          run: |
            { echo 'UNFINISHED<<EOF'; false; } | tee -a "$GITHUB_ENV" >>"$GITHUB_OUTPUT"
          attempts: 1

      - id: shell
        name: As the shell of a step
        shell: retry -d 0 -- bash -eo pipefail {0}
        run: |
          { echo 'VALUE<<EOF'; test "$RETRY_ATTEMPT" = 2; echo text; echo EOF; } | tee -a "$GITHUB_ENV" >>"$GITHUB_OUTPUT"

      - id: error-page
        name: A failed attempt's error page does not fail the step
        shell: retry -d 0 -- bash -eo pipefail {0}
        run: |
          if [ "$RETRY_ATTEMPT" = 1 ]; then
            printf 'FIRST=kept\n<html>\nBad Gateway\n</html>' >>"$GITHUB_OUTPUT"
            exit 1
          fi
          echo SECOND=written >>"$GITHUB_OUTPUT"

      - id: real-file
        name: A command gets the real file, and can add to a value of the step
        run: |
          export REAL=$GITHUB_OUTPUT
          echo OLD=1 >>"$GITHUB_OUTPUT"
          # shellcheck disable=SC2016
          retry -c 'test "$GITHUB_OUTPUT" -ef "$REAL"; : >"$GITHUB_OUTPUT"'
          echo 'LOG<<EOF' >>"$GITHUB_OUTPUT"
          # shellcheck disable=SC2016
          retry -n 1 -c 'printf "a << b" >>"$GITHUB_OUTPUT"; false' || true
          echo EOF >>"$GITHUB_OUTPUT"

      - name: The outputs are right, no input was evaluated, and retry was built once
        env:
          INSTALL: ${{ steps.install.outcome }} ${{ steps.install.outputs.attempts }}${{ steps.install.outputs.exit-code }}
          PASS: ${{ steps.pass.outcome }} ${{ steps.pass.outputs.attempts }} ${{ steps.pass.outputs.exit-code }}
          RECOVERY: ${{ steps.recovery.outcome }} ${{ steps.recovery.outputs.attempts }} ${{ steps.recovery.outputs.exit-code }}
          TIMEOUT: ${{ steps.timeout.outcome }} ${{ steps.timeout.outputs.attempts }} ${{ steps.timeout.outputs.exit-code }}
          FAILURE: ${{ steps.failure.outcome }} ${{ steps.failure.outputs.attempts }} ${{ steps.failure.outputs.exit-code }}
          QUOTES: ${{ steps.quotes.outcome }} ${{ steps.quotes.outputs.attempts }} ${{ steps.quotes.outputs.exit-code }}
          NICK_FIELDS: ${{ steps.nick-fields.outcome }} ${{ steps.nick-fields.outputs.total_attempts }} ${{ steps.nick-fields.outputs.exit_code }}
          MULTI_LINE: ${{ steps.multi-line.outputs.exit-code }} ${{ steps.shell.outputs.VALUE }} ${{ env.VALUE }}
          ERROR_PAGE: ${{ steps.error-page.outputs.FIRST }} ${{ steps.error-page.outputs.SECOND }}
          REAL_FILE: ${{ steps.real-file.outputs.OLD }}${{ steps.real-file.outputs.LOG }}
          ERRORS: ${{ steps.install.outputs.exit_error }}${{ steps.pass.outputs.exit_error }}${{ steps.nick-fields.outputs.exit_error }}
        run: |
          set -x
          test "$INSTALL" = 'success '
          test "$PASS" = 'success 1 0'
          test "$RECOVERY" = 'success 3 0'
          test "$TIMEOUT" = 'failure 2 124'
          test "$FAILURE" = 'failure 3 7'
          test "$QUOTES" = 'success 2 0'
          test "$NICK_FIELDS" = 'success 2 127'
          test "$MULTI_LINE" = '1 text text'
          test "$ERROR_PAGE" = 'kept written'
          test "$REAL_FILE" = 'a << b'
          test "$ERRORS" = 'The command failed with exit code 127.'
          test "$(cat hooked)" = "it's"
          test ! -e ran
          test ! "$(type -P retry)" -nt "$RUNNER_TEMP/built"
