package rules

// anyProgram holds errors that any program or script may end with. A script may also print one and continue, so they count
// only near the end.
var anyProgram = []Rule{
	{
		Name: "usage", Kind: ToolError, Grade: Mistake, Last: 12,
		Words: "the command line is wrong",
		Patterns: []string{
			`(?:unknown|unrecogni[sz]ed|invalid|illegal|unexpected|bad|no such) (?:shorthand |command[ -]line |global |vm )?(?:flag|option|switch|subcommand|command\b|arguments?[: ]+['"-])`,
			`flag provided but not defined`,
			`unrecognized arguments`,
			`invalid choice`,
			`usage error:`,
			`(?:requires|needs|expected) (?:an|one|(?:exactly|at least|at most) \d+) arg`,
			`arguments (?:are required|were not provided)`,
			`required flag`,
			`missing (?:required )?(?:argument|operand|file operand|option|url)`,
			`is not an? \w+ command`,
			`--help.? for (?:more information|usage|help)`,
			`run .{1,40}help.? for usage`,
			`try .\S+ --help`,
		},
		Examples: []string{
			"Error: unknown flag: --timeot",
			"flag provided but not defined: -x",
			"demo: error: unrecognized arguments: x",
			"error: argument command: invalid choice: 'biuld'",
			"option requires an argument -- 'f'",
			"error: the following arguments are required: name",
			`Error: required flag(s) "name" not set`,
			"rm: missing operand",
			"Usage Error: The project has not been installed",
			"git: 'psh' is not a git command.",
			"See 'demo --help' for usage.",
			"Run 'go help' for usage.",
			"Try 'demo --help'.",
		},
	},
	{
		Name: "usage", Kind: ToolError, Grade: Mistake, Last: 12,
		Words:    "the command asked for input and got none",
		Patterns: []string{`eof when reading a line`},
		Examples: []string{"EOFError: EOF when reading a line"},
	},
	// Some programs print it after any error at all.
	{
		Name: "usage", Kind: ToolError, Grade: Mistake, Last: 12,
		Words:           "the command printed its usage",
		Patterns:        []string{`^usage:(?: [^\d]|$)`},
		Unless:          []string{`error: .{0,400} usage:`},
		Examples:        []string{"Usage: demo [flags]"},
		Counterexamples: []string{"Error: the upload failed\nUsage: demo [flags]"},
	},
	// JSON that does not parse is often an error page or a cut-off response.
	{
		Name: "syntax", Kind: ToolError, Grade: Mistake, Last: 12,
		Words: "there is a syntax error",
		Patterns: []string{
			`(?:syntax ?|indentation)error`,
			`: bad substitution`,
			`while looking for matching`,
			`yaml: (?:line \d+|unmarshal errors)`,
			`(?:yaml\S*(?:scanner|parser)error|yamlexception|toml ?(?:parse |decode)error)`,
			`unterminated (?:string|quoted|.s. command)`,
			`: unmatched [(\[{]`,
			`jq: \d+ compile error`,
		},
		Unless: []string{
			`(?:line 1, column 0|not valid json|in json at position|end of json input|json[. ]parse|json_?decode|json(?:syntax)?exception)`,
		},
		Examples: []string{
			"SyntaxError: '(' was never closed",
			"run.sh: 3: Bad substitution",
			`run.sh: line 3: unexpected EOF while looking for matching '"'`,
			"yaml: line 4: did not find expected key",
			"yaml.scanner.ScannerError: while scanning a key",
			"sed: unterminated 's' command",
			`grep: Unmatched ( or \(`,
			"jq: 1 compile error",
		},
		Counterexamples: []string{
			"SyntaxError: Unexpected token '<', the body is not valid JSON",
			"json.decoder.JSONDecodeError: Unterminated string starting at: line 1 column 33",
		},
	},
	{
		Name: "syntax", Kind: ToolError, Grade: Mistake, Last: 12,
		Words:    "a shell variable is not set",
		Patterns: []string{`: (?:unbound variable|parameter (?:null or )?not set)`},
		Examples: []string{"run.sh: line 3: name: unbound variable"},
	},
	{
		Name: "bad-call", Kind: ToolError, Grade: Mistake, Last: 12,
		Words: "the command line is wrong",
		Patterns: []string{
			`(?:needs|accepts|expects|takes) (?:no|(?:exactly |at least |at most )?\d+) (?:positional )?arg`,
			`wrong number of arguments`,
			`(?:^| )['"]?--[a-z][\w-]+\S? (?:flag |option )?(?:is (?:required|mandatory)|must be|cannot be (?:used|combined)|requires)`,
			`mutually exclusive`,
		},
		Examples: []string{
			"Error: accepts 1 arg(s), received 2",
			"wrong number of arguments (given 1, expected 0)",
			"Error: --region is required",
			"Error: the flags a and b are mutually exclusive",
		},
	},
	{
		Name: "bad-config", Kind: ToolError, Grade: Mistake, Last: 12,
		Words: "the configuration is wrong",
		Patterns: []string{
			`(?:unknown|unrecogni[sz]ed|unsupported|invalid) config\w* (?:key|option|field|setting|parameter|property)`,
			`(?:pars(?:e|ing)|invalid) (?:the )?config(?:uration)?(?: file)?(?:$|[:. ])`,
			`(?:to|not|error) pars(?:e|ing):? \S+\.(?:lock|toml|ya?ml|ini|conf|cfg|hcl)\b`,
			`config(?:uration)? file (?:is (?:invalid|not valid|missing the)|contains (?:an )?(?:error|invalid))`,
			`additional propert(?:y|ies) (?:\S+ )?(?:is |are )?not allowed`,
		},
		Unless: []string{`(?:image config|unexpected end of|\beof\b|://\S+\.(?:ya?ml|toml))`},
		Examples: []string{
			`Unknown config key "colour"`,
			"error parsing config: jobs is no list",
			"error: Failed to parse `uv.lock`",
			"Error: the configuration file is invalid",
			"services.web Additional property port is not allowed",
		},
		Counterexamples: []string{"Error: parsing config: unexpected end of JSON input"},
	},
	// A nil or None is left out, because it often stands for an answer that did not come.
	{
		Name: "code-error", Kind: ToolError, Grade: Mistake, Last: 12,
		Words: "the program has a bug",
		Patterns: []string{
			`attributeerror: (?:type object |')(?:[^n]|n[^o])\S* (?:object )?has no attribute`,
			`undefined (?:local variable or method|method \S+ for (?:[^n]|n[^i]))`,
		},
		Examples: []string{
			"AttributeError: 'Demo' object has no attribute 'run'",
			"undefined method 'run' for an instance of Demo",
		},
	},
	{
		Name: "no-tests", Kind: ToolError, Grade: Mistake, Last: 12,
		Words:    "no tests were found",
		Patterns: []string{`no tests? (?:files )?(?:found|matching|ran in|were executed)`},
		Examples: []string{"No tests found, exiting with code 1"},
	},
	{
		Name: "no-tests", Kind: CommonWords, Grade: Guess, Last: 5, ExplainOnly: true,
		Words:    "pytest could not load the tests",
		Patterns: []string{`interrupted: \d+ errors? during collection`},
		Examples: []string{"ERROR test_a.py\n!!! Interrupted: 1 error during collection !!!\n=== 1 error in 0.15s ==="},
	},
	{
		Name: "program-bug", Kind: ToolError, Grade: Mistake, Last: 12,
		Words: "the program has a bug",
		Patterns: []string{
			`^(?:nameerror|referenceerror|attributeerror: module)\b`,
			`^typeerror: .*(?:is not a function|unexpected keyword argument|required positional argument)`,
		},
		Examples: []string{
			"NameError: name 'x' is not defined",
			"TypeError: run() got an unexpected keyword argument 'x'",
		},
	},
	{
		Name: "missing-module", Kind: ToolError, Grade: Mistake, Last: 12,
		Words: "a Python import failed",
		Patterns: []string{
			`no module named`,
			`importerror: `,
		},
		Examples: []string{
			"ModuleNotFoundError: No module named 'demo'",
			"ImportError: cannot import name 'a' from 'demo'",
			"ImportError: attempted relative import with no known parent package",
		},
	},
	{
		Name: "missing-module", Kind: ToolError, Grade: Refusal, Last: 12,
		Words: "a module or library is missing",
		Patterns: []string{
			`cannot find (?:module|package)`,
			`module[ _]not[ _]found`,
			`err_require_esm`,
			`cannot load such file`,
			`(?:classnotfoundexception|noclassdeffounderror)`,
			`error while loading shared libraries`,
		},
		Examples: []string{
			"Error: Cannot find module 'demo'",
			"Module not found: Error: Can't resolve './a'",
			"cannot load such file -- demo (LoadError)",
			"java.lang.NoClassDefFoundError: a/Demo",
			"demo: error while loading shared libraries: libz.so.1",
			"Error [ERR_REQUIRE_ESM]: demo.js is an ES module",
		},
	},
	{
		Name: "missing-command", Kind: ToolError, Grade: Refusal, Last: 12,
		Words: "a command was not found",
		Patterns: []string{
			`command (?:'\S+' )?not found`,
			`executable file not found`,
			`is not recognized as (?:an internal|the name)`,
			`sh: (?:line )?(?:\d+: )?\S+: not found$`,
			`exec format error`,
			`bad interpreter`,
		},
		Examples: []string{
			"bash: demo: command not found",
			`exec: "demo": executable file not found in $PATH`,
			"'demo' is not recognized as an internal or external command",
			"sh: 1: demo: not found",
			"exec /demo: exec format error",
			"./run.sh: /bin/bsh: bad interpreter",
		},
	},
}
