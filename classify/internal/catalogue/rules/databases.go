package rules

// databases holds the errors of the PostgreSQL, MySQL, SQLite, Redis and MongoDB clients.
var databases = []Rule{
	{
		Name: "connection-lost", Kind: Outage,
		Words: "the database connection was lost",
		Patterns: []string{
			`server has gone away`,
			`lost connection to \w+ server`,
			`terminating connection due to`,
		},
		Examples: []string{
			"ERROR 2006 (HY000): MySQL server has gone away",
			"ERROR 2013 (HY000): Lost connection to MySQL server during query",
			"FATAL: terminating connection due to administrator command",
		},
	},
	{
		Name: "overloaded", Kind: Busy,
		Words: "the server has too many connections",
		Patterns: []string{
			`too many (?:connections|clients)`,
			`max_(?:user_connections|connections_per_hour)`,
			`max number of clients`,
			`connection slots are reserved`,
		},
		Examples: []string{
			"FATAL: sorry, too many clients already",
			"ERROR 1226 (42000): User 'demo' has exceeded the 'max_user_connections' resource",
			"ERR max number of clients reached",
			"FATAL: remaining connection slots are reserved",
		},
	},
	{
		Name: "lock", Kind: Busy,
		Words: "another transaction holds a lock",
		Patterns: []string{
			`deadlock (?:detected|found|victim)`,
			`database (?:table )?is locked`,
			`lock (?:wait )?timeout`,
		},
		Examples: []string{
			"ERROR: deadlock detected",
			"Error: database is locked",
			"ERROR 1205 (HY000): Lock wait timeout exceeded",
		},
	},
	{
		Name: "conflict", Kind: Busy,
		Words:    "the transaction conflicts with another one",
		Patterns: []string{`could not serialize access`},
		Examples: []string{"ERROR: could not serialize access due to concurrent delete"},
	},
	{
		Name: "not-ready", Kind: Busy,
		Words: "the database is not ready yet",
		Patterns: []string{
			`loading the dataset in memory`,
			`database system is (?:shutting down|in recovery|not yet)`,
			`not (?:currently )?accepting connections`,
			`(?:clusterdown|masterdown|notwritableprimary|serverselection)`,
		},
		Examples: []string{
			"LOADING Redis is loading the dataset in memory",
			"FATAL: the database system is in recovery mode",
			"FATAL: the database system is not accepting connections",
			"MongoServerSelectionError: no primary",
		},
	},
	// An entrypoint often waits for another container to create it.
	{
		Name: "database", Kind: Busy,
		Words: "the database or role does not exist yet",
		Patterns: []string{
			`(?:database ["'\x60][^"'\x60]*.|role "[^"]*") does(?: not|n't) exist`,
			`unknown (?:database ["'\x60]|authorization id )|invalid role specification`,
			`er_bad_db_error|nodatabaseerror|invalid_?catalog_?name|sqlstate\W{1,3}3d000`,
		},
		Examples: []string{
			`psql: error: connection to server failed: FATAL:  role "demo" does not exist`,
			"ERROR 1049 (42000): Unknown database 'demo'",
			`pq: database "demo" does not exist`,
			"ActiveRecord::NoDatabaseError: demo was not found",
		},
	},
	{
		Name: "database", Kind: CommonWords, Grade: Guess, Last: 12,
		Words: "the database refused the statement",
		Patterns: []string{
			`sqlstate\[(?:2[23]|42)`,
			`\berror \d{4} \((?:2[23]|42)`,
			`checksum mismatch for migration`,
			`constraint (?:failed|fails|violat)`,
		},
		Examples: []string{
			"SQLSTATE[22003]: the number does not fit",
			"ERROR 1406 (22001): Truncation in row 1",
			"ERROR: Migration checksum mismatch for migration version 2",
			"UNIQUE constraint failed: users.id",
		},
	},
	{
		Name: "database", Kind: ToolError, Grade: Mistake, Last: 12,
		Words:    "the SQL has a syntax error",
		Patterns: []string{`error in your sql syntax`},
		Examples: []string{"ERROR 1064 (42000): You have an error in your SQL syntax"},
	},
}
