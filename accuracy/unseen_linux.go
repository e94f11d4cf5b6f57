package main

import (
	"fmt"
	"maps"
	"net/http"
)

// The rules were not tuned on the tools in this file. Whoever changes a rule because of their output
// must say so in docs/catalogue.md, or replace them with other tools.

// harmlessErrorRow is the row of the scripts that run an unseen tool and also print an error that does no harm.
const harmlessErrorRow = "with a harmless error"

const imageManifestType = "application/vnd.oci.image.manifest.v1+json"

// An unseenTool fetches an index or a document from its site, and then perhaps a download.
type unseenTool struct {
	program, script string
	files, site     files
	index, download string // paths of the site
}

// harmlessErrors are scripts around a tool. The server never has /optional.
var harmlessErrors = []string{
	`curl -fsS $URL/optional || echo "Installing from the source instead"; %s`,
	`rm old.lock; %s`,
	`git describe || echo dev; %s`,
	`curl -fsS $URL/optional; %s`,
	`optional-tool --version; cat .env; %s`,
	`trap 'curl -fsS $URL/optional' EXIT; %s`,
}

var harmlessErrorFaults = []fault{status(http.StatusRequestTimeout, timedOut+"http-retryable"), unavailable, truncated, webPage}

func unseenScenarios() (all []scenario) {
	var scripts []scenario
	for i, t := range []unseenTool{cpanm(), crane(), dartPub(), deno(), dnf(), httpie(), kustomize(), meson(), pacman(), pixi(), rscript(), vault()} {
		s := scenario{tool: t.program, script: t.script, files: t.files, site: t.site, sample: t.site[t.index], faults: httpFaults}
		all = append(all, s)
		if t.download != "" {
			s.served, s.sample, s.faults = maps.Clone(t.site), t.site[t.download], downloadFaults
			delete(s.served, t.download)
			all = append(all, s)
		}

		// Each tool runs in every second script.
		s.tool, s.needs, s.faults = harmlessErrorRow, t.program+" curl git", harmlessErrorFaults
		s.served = files{"/optional": ""}
		s.sample = t.site[t.index]
		for j := i % 2; j < len(harmlessErrors); j += 2 {
			s.script = fmt.Sprintf(harmlessErrors[j], t.script)
			scripts = append(scripts, s)
		}
	}
	return append(all, scripts...)
}

func cpanm() unseenTool {
	const index, download = "/modules/02packages.details.txt.gz", "/authors/id/A/AB/ABC/Demo-1.0.tar.gz"
	return unseenTool{
		program: "cpanm", script: `cpanm --notest --local-lib lib --mirror $URL --mirror-only Demo`, index: index, download: download,
		files: files{".wgetrc": "tries = 1\ntimeout = $WAIT\n"},
		site: files{
			index: gzipped("File: 02packages.details.txt\n\nDemo 1.0 A/AB/ABC/Demo-1.0.tar.gz\n"),
			download: tarball(files{
				"Demo-1.0/Makefile.PL": "use ExtUtils::MakeMaker; WriteMakefile(NAME => 'Demo', VERSION => '1.0');\n",
				"Demo-1.0/lib/Demo.pm": "package Demo; 1;\n",
			}),
		},
	}
}

func crane() unseenTool {
	const index = "/v2/demo/manifests/1"
	layer := tarball(files{"demo": "demo\n"})
	config := `{"architecture": "amd64", "os": "linux", "rootfs": {"type": "layers", "diff_ids": ["sha256:` + anyDigest + `"]}}`
	blob := func(kind, content string) string {
		return fmt.Sprintf(`{"mediaType": "application/vnd.oci.image.%s", "size": %d, "digest": "sha256:%s"}`, kind, len(content), digest(content))
	}
	const blobs = "/v2/demo/blobs/sha256:"
	return unseenTool{
		program: "crane", script: `crane pull $HOST:$PORT/demo:1 demo.tar`, index: index, download: blobs + digest(layer),
		site: files{
			"/v2": "{}", blobs + digest(layer): layer, blobs + digest(config): config,
			index: fmt.Sprintf(`{"schemaVersion": 2, "mediaType": %q, "config": %s, "layers": [%s]}`,
				imageManifestType, blob("config.v1+json", config), blob("layer.v1.tar+gzip", layer)),
		},
	}
}

func dartPub() unseenTool {
	const index, download = "/api/packages/demo", "/demo-1.0.0.tar.gz"
	const pubspec = `{"name": "demo", "version": "1.0.0", "environment": {"sdk": ">=2.12.0 <4.0.0"}}`
	archive := tarball(files{"pubspec.yaml": pubspec})
	version := `{"version": "1.0.0", "archive_url": "$URL` + download + `", "archive_sha256": "` + digest(archive) + `", "pubspec": ` + pubspec + `}`
	return unseenTool{
		program: "dart", script: `PUB_HOSTED_URL=$URL PUB_MAX_HTTP_RETRIES=1 dart pub get`, index: index, download: download,
		files: files{"pubspec.yaml": "name: app\nenvironment: {sdk: '>=2.12.0 <4.0.0'}\ndependencies: {demo: 1.0.0}\n"},
		site:  files{index: `{"name": "demo", "latest": ` + version + `, "versions": [` + version + `]}`, download: archive},
	}
}

func deno() unseenTool {
	const index, download = "/demo", "/demo-1.0.0.tgz"
	archive := tarball(files{"package/package.json": `{"name": "demo", "version": "1.0.0"}`, "package/index.js": "\n"})
	return unseenTool{
		program: "deno", script: `DENO_NO_UPDATE_CHECK=1 NPM_CONFIG_REGISTRY=$URL deno cache npm:demo@1`, index: index, download: download,
		site: files{
			index: `{"name": "demo", "dist-tags": {"latest": "1.0.0"}, "versions": {"1.0.0": {"name": "demo", "version": "1.0.0",
				"dist": {"tarball": "$URL` + download + `", "shasum": "` + sha1Digest(archive) + `"}}}}`,
			download: archive,
		},
	}
}

func dnf() unseenTool {
	const index, download = "/repodata/repomd.xml", "/repodata/primary.xml.gz"
	primary := gzipped(`<?xml version="1.0"?><metadata xmlns="http://linux.duke.edu/metadata/common" packages="0"></metadata>`)
	return unseenTool{
		program: "dnf", index: index, download: download,
		script: `dnf -c dnf.conf --installroot "$HOME/root" --releasever 1 makecache`,
		files:  files{"dnf.conf": "[main]\nreposdir=\nretries=1\ntimeout=$WAIT\nskip_if_unavailable=False\n[demo]\nname=demo\nbaseurl=$URL\n"},
		site: files{
			index: `<?xml version="1.0"?><repomd xmlns="http://linux.duke.edu/metadata/repo"><data type="primary"><checksum type="sha256">` +
				digest(primary) + `</checksum><location href="` + download[1:] + `"/></data></repomd>`,
			download: primary,
		},
	}
}

func httpie() unseenTool {
	return unseenTool{
		program: "http", script: `http --ignore-stdin --check-status --timeout $WAIT $URL/demo`, index: "/demo",
		files: files{".config/httpie/config.json": `{"disable_update_warnings": true}`},
		site:  files{"/demo": sampleJSON},
	}
}

func kustomize() unseenTool {
	return unseenTool{
		program: "kustomize", script: `kustomize build .`, index: "/demo.yaml",
		files: files{"kustomization.yaml": "resources: ['$URL/demo.yaml']\n"},
		site:  files{"/demo.yaml": "apiVersion: v1\nkind: ConfigMap\nmetadata: {name: demo, namespace: demo}\n"},
	}
}

func meson() unseenTool {
	const index = "/demo-1.0.tar.gz"
	archive := tarball(files{"demo-1.0/meson.build": "project('demo')\n"})
	return unseenTool{
		program: "meson", script: `meson subprojects download`, index: index,
		files: files{
			"meson.build": "project('app')\nsubproject('demo')\n",
			"subprojects/demo.wrap": "[wrap-file]\ndirectory = demo-1.0\nsource_url = $URL" + index +
				"\nsource_filename = demo-1.0.tar.gz\nsource_hash = " + digest(archive) + "\n",
		},
		site: files{index: archive},
	}
}

func pacman() unseenTool {
	const index, download = "/demo.db", "/demo-1-1-any.pkg.tar.gz"
	archive := tarball(files{".PKGINFO": "pkgname = demo\npkgver = 1-1\narch = any\n"})
	description := fmt.Sprintf("%%FILENAME%%\n%s\n\n%%NAME%%\ndemo\n\n%%VERSION%%\n1-1\n\n%%CSIZE%%\n%d\n\n%%SHA256SUM%%\n%s\n\n%%ARCH%%\nany\n\n",
		download[1:], len(archive), digest(archive))
	return unseenTool{
		program: "pacman", script: `pacman --config pacman.conf --noconfirm -Syw demo`, index: index, download: download,
		files: files{"pacman.conf": "[options]\nRootDir = $HOME\nDBPath = $HOME\nCacheDir = $HOME\nLogFile = $HOME/log\nSigLevel = Never\n[demo]\nServer = $URL\n"},
		site:  files{index: tarball(files{"demo-1-1/desc": description}), download: archive},
	}
}

func pixi() unseenTool {
	const index = "/demo/noarch/repodata.json"
	return unseenTool{
		program: "pixi", script: `pixi search --channel $URL/demo --platform noarch demo`, index: index,
		site: files{index: `{"info": {"subdir": "noarch"}, "packages": {"demo-1.0-0.tar.bz2":
			{"name": "demo", "version": "1.0", "build": "0", "build_number": 0, "depends": [], "subdir": "noarch"}}}`},
	}
}

func rscript() unseenTool {
	const index, download = "/src/contrib/PACKAGES.gz", "/src/contrib/demo_1.0.tar.gz"
	const description = "Package: demo\nVersion: 1.0\n"
	return unseenTool{
		program: "Rscript", index: index, download: download,
		script: `R_DEFAULT_INTERNET_TIMEOUT=$WAIT Rscript --default-packages=utils install.R`,
		files:  files{"install.R": "install.packages('demo', lib = 'tmp', repos = '$URL', INSTALL_opts = '--no-test-load')\nlibrary(demo, lib.loc = 'tmp')\n"},
		site:   files{index: gzipped(description), download: tarball(files{"demo/DESCRIPTION": description, "demo/NAMESPACE": "\n"})},
	}
}

func vault() unseenTool {
	const index = "/v1/secret/demo"
	return unseenTool{
		program: "vault", index: index,
		script: `VAULT_ADDR=$URL VAULT_TOKEN=demo VAULT_MAX_RETRIES=0 VAULT_CLIENT_TIMEOUT=$WAIT vault read -field=password secret/demo`,
		site:   files{index: `{"request_id": "1", "lease_duration": 0, "data": {"password": "demo"}}`},
	}
}
