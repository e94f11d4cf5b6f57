package main

import (
	"encoding/binary"
	"net"
	"slices"
	"strings"
)

// These faults are the error replies of servers that do not speak HTTP, with the codes and wording of the real servers.

var postgresFaults = slices.Concat(tcpFaults, []fault{
	temporary("starting", "not-ready", postgresError("57P03", "the database system is starting up")),
	temporary("standby", "not-ready", postgresError("57P03", "the database system is not accepting connections")),
	temporary("connections off", "not-ready", postgresError("55000", `database "demo" is not currently accepting connections`)),
	temporary("full", "overloaded", postgresError("53300", "sorry, too many clients already")),
	temporary("role limit", "overloaded", postgresError("53300", `too many connections for role "demo"`)),
	permanent("password", "credentials", postgresError("28P01", `password authentication failed for user "demo"`)),
	temporary("no database", "database", postgresError("3D000", `database "demo" does not exist`)),
	temporary("no role", "database", postgresError("28000", `role "demo" does not exist`)),
	permanent("host not allowed", "database forbidden",
		postgresError("28000", `no pg_hba.conf entry for host "127.0.0.1", user "demo", database "demo", no encryption`)),
})

var mysqlFaults = slices.Concat(tcpFaults, []fault{
	temporary("full", "overloaded", mysqlError(1040, "08004", "Too many connections")),
	temporary("user limit", "overloaded",
		mysqlError(1203, "42000", "User demo already has more than 'max_user_connections' active connections")),
	temporary("account limit", "overloaded",
		mysqlError(1226, "42000", "User 'demo' has exceeded the 'max_user_connections' resource (current value: 1)")),
	temporary("stopping", "not-ready overloaded", mysqlError(1053, "08S01", "Server shutdown in progress")),
	temporary("node not ready", "not-ready", mysqlError(1047, "08S01", "WSREP has not yet prepared node for application use")),
	permanent("password", "credentials forbidden", mysqlError(1045, "28000", "Access denied for user 'demo'@'localhost' (using password: YES)")),
	temporary("no database", "database", mysqlError(1049, "42000", "Unknown database 'demo'")),
})

var redisFaults = slices.Concat(tcpFaults, []fault{
	temporary("loading", "not-ready", redisError("LOADING Redis is loading the dataset in memory")),
	temporary("busy", "overloaded not-ready", redisError("BUSY Redis is busy running a script. You can only call SCRIPT KILL or SHUTDOWN NOSAVE.")),
	temporary("full", "overloaded", redisError("ERR max number of clients reached")),
	temporary("primary down", "not-ready", redisError("MASTERDOWN Link with MASTER is down and replica-serve-stale-data is set to 'no'.")),
	permanent("no password", "credentials", redisError("NOAUTH Authentication required.")),
	permanent("password", "credentials", redisError("WRONGPASS invalid username-password pair or user is disabled.")),
	permanent("wrong type", "database cannot", redisError("WRONGTYPE Operation against a key holding the wrong kind of value")),
})

var rsyncFaults = slices.Concat(tcpFaults, []fault{
	temporary("full", "overloaded try-again", rsyncError("max connections (1) reached -- try again later")),
	permanent("password", "credentials", rsyncError("auth failed on module demo")),
	permanent("no module", "rsync not-found invalid-input", rsyncError("Unknown module 'demo'")),
	permanent("host not allowed", "forbidden", rsyncError("access denied to demo from localhost (127.0.0.1)")),
})

func temporary(name, rules string, reply func(net.Conn)) fault {
	return fault{name: name, temporary: true, rules: rules, onConnection: reply}
}

func permanent(name, rules string, reply func(net.Conn)) fault {
	return fault{name: name, rules: rules, onConnection: reply}
}

// postgresError answers the startup message with an ErrorResponse. The client must not ask for encryption first.
func postgresError(code, message string) func(net.Conn) {
	fields := "SFATAL\x00C" + code + "\x00M" + message + "\x00\x00"
	length := binary.BigEndian.AppendUint32(nil, uint32(4+len(fields)))
	return func(conn net.Conn) {
		receive(conn)
		send(conn, "E"+string(length)+fields)
	}
}

// mysqlError greets the client and answers its login with an ERR packet.
func mysqlError(number uint16, state, message string) func(net.Conn) {
	// Protocol 10, the version, a connection id, and the salt around the capabilities, which do not include TLS.
	greeting := "\x0a8.0.0\x00\x01\x00\x00\x00" + "saltsalt\x00" + "\x01\x82\x21\x02\x00\x00\x00\x15" +
		strings.Repeat("\x00", 10) + "saltsaltsalt\x00"
	reply := "\xff" + string(binary.LittleEndian.AppendUint16(nil, number)) + "#" + state + message
	return func(conn net.Conn) {
		send(conn, mysqlPacket(0, greeting))
		receive(conn)
		send(conn, mysqlPacket(2, reply))
	}
}

func mysqlPacket(sequence uint32, payload string) string {
	return string(binary.LittleEndian.AppendUint32(nil, sequence<<24|uint32(len(payload)))) + payload
}

func redisError(message string) func(net.Conn) {
	return func(conn net.Conn) {
		for len(receive(conn)) > 0 {
			send(conn, "-"+message+"\r\n")
		}
	}
}

func rsyncError(message string) func(net.Conn) {
	return func(conn net.Conn) {
		send(conn, "@RSYNCD: 31.0\n@ERROR: "+message+"\n")
		for len(receive(conn)) > 0 { // closing with unread data would reset the connection
		}
	}
}
