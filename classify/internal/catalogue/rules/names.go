package rules

// emptyIndex is the words for a message that a tool prints both for a wrong package name and for an outage.
const emptyIndex = "the index may be down, or may not have the package"

// SharedNames returns, for each name whose rules differ in their words, words that cover them all.
func SharedNames() map[string]string {
	return map[string]string{
		"aws":               "the service rejected the request",
		"bad-archive":       "an archive is damaged",
		"bad-download":      "a download was damaged",
		"bad-url":           "the URL cannot be used",
		"bazel":             "the Bazel build is not set up correctly",
		"build-script":      "a package's build script failed",
		"bundler":           "the gems cannot be installed",
		"cargo":             "the crates cannot be resolved or published",
		"cloud-request":     "the service rejected the request",
		"compile":           "the code does not build",
		"composer":          "the PHP packages cannot be installed",
		"conda":             "the conda environment cannot be created",
		"conflict":          "the request conflicts with another change",
		"connect":           "the connection could not be opened",
		"connection-lost":   "the connection was lost",
		"credentials":       "the credentials are missing or were refused",
		"credit":            "the credit or a usage limit is used up",
		"database":          "the database refused the request",
		"docker-build":      "Docker cannot build or run this",
		"empty-index":       "the package index may be down, or may not have the package",
		"no-tests":          "no tests were found or loaded",
		"syntax":            "there is a syntax error, or a shell variable is not set",
		"forbidden":         "access was denied",
		"gh":                "GitHub or gh rejected the request",
		"git-repository":    "the repository or its ref was not found",
		"git-state":         "the repository's state does not allow this",
		"go-module":         "the Go modules cannot be resolved",
		"helm":              "the chart or release is wrong or missing",
		"http-4xx":          "the server refused the request",
		"jvm-build":         "the JVM build is not set up correctly, or an artifact is missing",
		"kubernetes":        "the cluster rejected the request",
		"lint":              "a lint or coverage check failed",
		"lock":              "another process holds a lock",
		"mirror-sync":       "the mirror failed or is out of sync",
		"missing-module":    "a module or library is missing",
		"network-error":     "the network failed",
		"network-timeout":   "the network timed out",
		"nix":               "the Nix build is not set up correctly",
		"not-found":         "something was not found",
		"not-ready":         "something is not ready yet",
		"npm":               "the JavaScript packages cannot be installed, run or published",
		"nuget":             "the .NET project cannot be restored",
		"overloaded":        "the service is overloaded",
		"pip":               "the Python requirements cannot be installed",
		"propagation":       "a new resource is not visible yet",
		"registry-auth":     "the registry refused access",
		"resources":         "a resource of the machine is not available",
		"schema-validation": "the output does not match its schema",
		"ssh-setup":         "the connection to this host is not set up",
		"system-package":    "the system package cannot be installed",
		"terraform":         "the Terraform configuration or state is wrong",
		"timeout":           "something timed out",
		"try-again":         "the service says to try again",
		"unreachable":       "the service could not be reached",
		"usage":             "the command line is wrong",
	}
}

// JudgeNames are the names under which a rule may stop a caller of classify.Rules.Judge. Such a caller cannot wait
// for a repeat, and must not start to give up on output that it retries today, so this list does not grow.
const JudgeNames = `
	already-exists bad-url build-script cargo cloud-request compile context-window credentials credit daily-quota
	disk-full docker-build forbidden gh git-auth git-behind git-declined git-no-changes git-repository git-state
	go-module helm http-4xx http-unsupported image-missing invalid-input jvm-build kubernetes lint missing-command
	missing-file missing-module model-request no-tests not-found npm permission pip program-bug quota registry-auth
	requirement ssh-auth ssh-setup syntax system-package terraform tls-certificate tls-mismatch unsupported usage`
