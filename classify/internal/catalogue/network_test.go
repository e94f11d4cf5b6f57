package catalogue

import (
	"strings"
	"testing"
)

func TestInvolvesNetwork(t *testing.T) {
	for want, outputs := range map[bool][]string{
		true: {
			"Searching https://pkgs.example.com/index for left-pad",
			"GET http://docs.example.com/help/a",
			"Error: https://pkgs.example.com/a is invalid. See https://example.com/help",
			"See https://example.com/help\nError: no demo at https://pkgs.example.com",
			"Error: no documentation found at https://pkgs.example.com/a",
			"+ demo --server https://pkgs.example.com",
			`{"msg": "demo not found", "url": "https:\/\/pkgs.example.com\/a"}`,
			"connecting to 10.0.0.7:8080",
			"[2001:db8::1]:443",
			"localhost:80",
			"git@example.com:a/demo.git",
			"Downloading demo...",
			"warning: could not fetch 'demo'",
			"ERR_DEMO_FETCH_FAILED",
			"org.demo.DownloadException: invalid",
			"Error: no such crate in the registry.",
			"Updating index",
			"Error: demo is missing from the package index",
			"Error: the package repository is invalid",
			"Error: cannot resolve demo",
			"Error: unresolved dependency: demo",
			"ResolverError: demo not found",
			"Error: fetchPackage: demo not found",
			"Searching https://pkgs.example.com/index for help2man",
			"Error: could not visit https://pkgs.example.com/index: not found",
			"HttpRequestException: demo not found",
			"Verifying checksums",
			strings.Repeat("step done\n", 1500) + "GET https://pkgs.example.com\n" + strings.Repeat("step done\n", 400),
		},
		false: {
			"Error: profile staging not found",
			"See https://example.com/errors/7 for more information",
			"For more information, visit:\n    https://example.com/errors/7",
			"Learn more at https://example.com/a.",
			"Docs: https://example.com/a",
			"    at file:///srv/app/index.js:3:9",
			"Error: unix:///run/demo is invalid",
			"index.js:1204",
			"Error: cannot read index.html",
			"panic: runtime error: index out of range [5] with length 3",
			"IndexError: list index out of range",
			"Error: index 7 is invalid",
			`ERROR: index "users_name" does not exist`,
			"KeyError: 'index'",
			"cp: cannot stat '/home/demo/Downloads/a': No such file or directory",
			"cp: cannot stat 'download.sh': No such file or directory",
			"src/registry/fetch.go:1204: invalid",
			"java.io.IOException: version 1.2.3 is invalid",
			"error: unresolved import",
			"install [--dry-run] [--download-only]",
			"    row = cursor.fetchone()",
			"2024-01-02T03:04:05Z 12:30:00 Error: invalid tag",
			"ValueError: bad\nMakefile:1204: recipe failed",
		},
	} {
		for _, output := range outputs {
			if got := NewOutput([]byte(output)).InvolvesNetwork(); got != want {
				t.Errorf("%.200q: got %t", output, got)
			}
		}
	}
}
