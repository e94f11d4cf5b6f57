package rules

// ssh holds the errors of ssh, scp and rsync.
var ssh = []Rule{
	{
		Name: "connection-lost", Kind: Outage,
		Words: "the connection was lost",
		Patterns: []string{
			`banner exchange`,
			`exchange_identification:`,
			`ssh_dispatch_run_fatal`,
		},
		Examples: []string{
			"banner exchange: Connection to 192.0.2.1 port 22: invalid format",
			"kex_exchange_identification: Connection closed",
			"ssh_dispatch_run_fatal: message authentication code incorrect",
		},
	},
	{
		Name: "ssh-auth", Kind: Answer, Grade: Refusal,
		Words: "the ssh key or password was refused",
		Patterns: []string{
			`permission denied \((?:publickey|password|keyboard|gssapi)`,
			`ssh: unable to authenticate`,
		},
		Examples: []string{
			"git@example.com: Permission denied (publickey).",
			"ssh: unable to authenticate",
		},
	},
	{
		Name: "ssh-setup", Kind: Answer, Grade: Refusal,
		Words: "ssh is not set up for this host",
		Patterns: []string{
			`host key verification failed`,
			`no matching (?:host key type|key exchange method|cipher|mac) found`,
			`subsystem request failed`,
		},
		Examples: []string{
			"Host key verification failed.",
			"no matching host key type found. Their offer: ssh-rsa",
			"subsystem request failed on channel 0\nscp: Connection closed",
		},
	},
	{
		Name: "ssh-setup", Kind: Answer, Grade: Refusal,
		Words:    "the program for the transfer is not installed",
		Patterns: []string{MissingTransferProgram},
		Examples: []string{"bash: rsync: command not found\nrsync: connection unexpectedly closed"},
	},
	{
		Name: "ssh-setup", Kind: Answer, Grade: Mistake,
		Words:    "ssh's configuration is wrong",
		Patterns: []string{`bad (?:configuration option|owner or permissions on)`},
		Examples: []string{"Bad configuration option: usekeychain"},
	},
	{
		Name: "rsync", Kind: Answer, Grade: Guess,
		Words:    "rsync cannot read or write a file or directory",
		Patterns: []string{`rsync error: (?:errors selecting|error in file io|some files/attrs were not)`},
		Examples: []string{"rsync error: errors selecting input/output files\nrsync: connection unexpectedly closed"},
	},
}
