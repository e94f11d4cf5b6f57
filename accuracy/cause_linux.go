package main

import (
	"regexp"
	"slices"
	"strings"
)

// toolWords are the words with which a log message names a tool or its kind of server.
// Each may appear only for a script that runs one of the listed programs.
var toolWords = []struct{ word, programs string }{
	{`git`, "git"},
	{`ssh`, "ssh scp"},
	{`rsync`, "rsync"},
	{`GitHub|gh`, "gh"},
	{`Docker|Dockerfile|image|container`, "docker skopeo"},
	{`registry`, "npm yarn pnpm cargo docker skopeo helm tofu bun"},
	{`mirror`, "apt-get mvn cabal luarocks opam zypper"},
	{`npm|package\.json|JavaScript`, "npm yarn pnpm node bun"},
	{`Python|pip|pytest|wheel`, "pip uv python3 pytest"},
	{`Go|go\.mod`, "go"},
	{`Rust|cargo|crate|Cargo\.toml`, "cargo"},
	{`gem|Gemfile|Bundler|Ruby`, "gem bundle ruby"},
	{`Java|JVM|Maven`, "mvn javac ant"},
	{`Composer|composer\.json|PHP`, "composer php"},
	{`cluster|pod|Kubernetes`, "kubectl helm"},
	{`chart|Helm`, "helm"},
	{`Terraform`, "tofu"},
	{`AWS|EC2|cloud`, "aws"},
	{`playbook|Ansible`, "ansible ansible-playbook"},
	{`database|SQL`, "psql mysql redis-cli"},
	{`model|NuGet|conda|Bazel|Nix|podman|gcloud`, ""},
}

// causeIsTrue reports whether a log line states no cause, or one that fits both the fault and the tool.
func (c testCase) causeIsTrue(a attempt) bool {
	if a.Rule == "" {
		return true
	}
	if !slices.Contains(strings.Fields(c.fault.rules+" "+c.scenario.hides), a.Rule) || !strings.Contains(a.Message, c.fault.says) {
		return false
	}
	programs := strings.Fields(c.scenario.tool + " " + c.scenario.needs)
	isRun := func(program string) bool { return slices.Contains(programs, program) }
	for _, w := range toolWords {
		named := regexp.MustCompile(`\b(?:` + w.word + `)\b`).MatchString(a.Message)
		if named && !slices.ContainsFunc(strings.Fields(w.programs), isRun) {
			return false
		}
	}
	return true
}
