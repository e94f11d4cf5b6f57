package main

import (
	"fmt"
	"maps"
	"net/http"
)

// Only the first run of these tools shows how the rules do on unseen output, because rules have been changed for them.
// docs/catalogue.md has that run. To renew its figures, replace the tools with others.

// harmlessErrorRow is the row of the scripts that run an unseen tool and also print an error that does no harm.
const harmlessErrorRow = "with a harmless error"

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
	for i, t := range []unseenTool{ant(), bun(), cabal(), cmake(), consul(), luarocks(), opam(), php(), pwsh(), zig(), zypper()} {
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

func ant() unseenTool {
	const index = "/demo.tar.gz"
	return unseenTool{
		program: "ant", script: `ANT_OPTS=-XX:TieredStopAtLevel=1 ant`, index: index,
		files: files{"build.xml": `<project default="all"><target name="all">
			<get src="$URL` + index + `" dest="demo.tar.gz" retries="1"/><untar src="demo.tar.gz" dest="." compression="gzip"/>
			</target></project>`},
		site: files{index: tarball(files{"demo": "demo\n"})},
	}
}

func bun() unseenTool {
	const index, download = "/demo", "/demo-1.0.0.tgz"
	archive := tarball(files{"package/package.json": `{"name": "demo", "version": "1.0.0"}`})
	return unseenTool{
		program: "bun", script: `bun add --registry $URL demo`, index: index, download: download,
		files: files{"package.json": `{"name": "app"}`},
		site: files{
			index: `{"name": "demo", "dist-tags": {"latest": "1.0.0"}, "versions": {"1.0.0": {"name": "demo", "version": "1.0.0",
				"dist": {"tarball": "$URL` + download + `", "shasum": "` + sha1Digest(archive) + `"}}}}`,
			download: archive,
		},
	}
}

func cabal() unseenTool {
	const index, download = "/00-index.tar.gz", "/package/demo-1.0.tar.gz"
	const description = "cabal-version: 2.0\nname: demo\nversion: 1.0\nbuild-type: Simple\n\nlibrary\n  default-language: Haskell2010\n"
	return unseenTool{
		program: "cabal", script: `cabal update && cabal get demo`, index: index, download: download,
		files: files{".cabal/config": "repository demo\n  url: $URL/\n  secure: False\nremote-repo-cache: $HOME/cache\n"},
		site:  files{index: tarball(files{"demo/1.0/demo.cabal": description}), download: tarball(files{"demo-1.0/demo.cabal": description})},
	}
}

func cmake() unseenTool {
	const index = "/demo.tar.gz"
	archive := tarball(files{"demo/demo.h": "\n"})
	return unseenTool{
		program: "cmake", script: `cmake -B build`, index: index,
		files: files{"CMakeLists.txt": "cmake_minimum_required(VERSION 3.24)\nproject(app NONE)\ninclude(FetchContent)\n" +
			"FetchContent_Declare(demo URL $URL" + index + " URL_HASH SHA256=" + digest(archive) + ")\nFetchContent_MakeAvailable(demo)\n"},
		site: files{index: archive},
	}
}

func consul() unseenTool {
	const index = "/v1/catalog/datacenters"
	return unseenTool{
		program: "consul", script: `consul catalog datacenters -http-addr $URL`, index: index,
		site: files{index: `["north", "east", "south", "west"]`},
	}
}

func luarocks() unseenTool {
	const index, download = "/manifest-5.1", "/demo-1.0-1.rockspec"
	return unseenTool{
		program: "luarocks", script: `luarocks --lua-version 5.1 --only-server $URL --timeout $WAIT download --rockspec demo`, index: index, download: download,
		site: files{
			index:    `commands = {} modules = {} repository = {demo = {["1.0-1"] = {{arch = "rockspec"}}}}`,
			download: `package = "demo" version = "1.0-1" source = {url = "demo.tar.gz"} build = {type = "none"}`,
		},
	}
}

func opam() unseenTool {
	const index, header = "/index.tar.gz", `opam-version: "2.0"`
	return unseenTool{
		program: "opam", index: index,
		script: `OPAMROOTISOK=1 OPAMRETRIES=0 opam init --bare --no-setup --disable-sandboxing --bypass-checks demo $URL`,
		site:   files{index: tarball(files{"repo": header, "packages/demo/demo.1.0/opam": header})},
	}
}

func php() unseenTool {
	return unseenTool{
		program: "php", script: `php -d default_socket_timeout=$WAIT get.php`, index: "/demo",
		files: files{"get.php": "<?php\necho json_decode(file_get_contents('$URL/demo'), flags: JSON_THROW_ON_ERROR)->name;\n"},
		site:  files{"/demo": sampleJSON},
	}
}

func pwsh() unseenTool {
	return unseenTool{
		program: "pwsh", index: "/demo", site: files{"/demo": sampleJSON},
		script: `POWERSHELL_TELEMETRY_OPTOUT=1 pwsh -NoProfile -Command '(Invoke-WebRequest $URL/demo -TimeoutSec $WAIT -ErrorAction Stop).Content | ConvertFrom-Json'`,
	}
}

func zig() unseenTool {
	const index = "/demo.tar.gz"
	return unseenTool{
		program: "zig", script: `zig fetch $URL` + index, index: index,
		files: files{"build.zig": "\n"},
		site:  files{index: tarball(files{"demo/demo.zig": "\n"})},
	}
}

func zypper() unseenTool {
	const index, download = "/repodata/repomd.xml", "/repodata/primary.xml.gz"
	primary := gzipped(`<?xml version="1.0"?><metadata xmlns="http://linux.duke.edu/metadata/common" packages="0"></metadata>`)
	return unseenTool{
		program: "zypper", index: index, download: download,
		script: `ZYPP_CONF=$HOME/zypp.conf zypper --root "$HOME" --non-interactive refresh`,
		files: files{
			"zypp.conf":                  "[main]\ndownload.max_silent_tries = 1\n",
			"etc/zypp/repos.d/demo.repo": "[demo]\nenabled=1\nbaseurl=$URL\ntype=rpm-md\ngpgcheck=0\n",
		},
		site: files{
			index: `<?xml version="1.0"?><repomd xmlns="http://linux.duke.edu/metadata/repo"><data type="primary"><checksum type="sha256">` +
				digest(primary) + `</checksum><location href="` + download[1:] + `"/></data></repomd>`,
			download: primary,
		},
	}
}
