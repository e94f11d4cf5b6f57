package main

import (
	"bufio"
	"cmp"
	"crypto/tls"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"path"
	"strings"
	"sync"
	"time"
)

const (
	// refusedAddress is below the range of ports that the system hands out, so no server of another case gets it.
	refusedAddress = "127.0.0.1:1021"
	// connectionTimeout bounds a connection whose client waits for something that the server will never send.
	connectionTimeout = time.Minute
)

// A server answers the connections of one case.
type server struct {
	scenario scenario
	fault    fault
	address  string
	listener net.Listener // nil if connections are refused
}

func startServer(sc scenario, f fault) (*server, error) {
	s := &server{scenario: sc, fault: f, address: refusedAddress}
	if f.onConnection == nil && f.onRequest == nil {
		return s, nil
	}
	listener, err := listen()
	if err != nil {
		return nil, err
	}
	s.listener = listener
	s.address = listener.Addr().String()
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			go s.serve(conn)
		}
	}()
	return s, nil
}

// listen avoids ports such as 45403. Bundler looks for 401 and 403 anywhere in an error message, also in the URL.
func listen() (net.Listener, error) {
	for {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil || !strings.Contains(listener.Addr().String(), "40") {
			return listener, err
		}
		listener.Close()
	}
}

func (s *server) close() {
	if s.listener != nil {
		s.listener.Close()
	}
}

// expand fills in the placeholders of a scenario.
func (s *server) expand(text string) string {
	scheme := "http://"
	if s.fault.https {
		scheme = "https://"
	}
	host, port, _ := strings.Cut(s.address, ":")
	return strings.NewReplacer("$URL", scheme+s.address, "$HOST", host, "$PORT", port, "$WAIT", s.fault.clientTimeout()).Replace(text)
}

// serve answers one request and closes the connection. It speaks HTTP itself, because net/http sends only valid responses.
func (s *server) serve(conn net.Conn) {
	defer conn.Close()
	if conn.SetDeadline(time.Now().Add(connectionTimeout)) != nil {
		return
	}
	if s.fault.onConnection != nil {
		s.fault.onConnection(conn)
		return
	}

	reader := bufio.NewReader(conn)
	if first, err := reader.Peek(1); err != nil || first[0] < 'A' {
		// Registry clients try TLS first, and use plain HTTP after this answer.
		send(conn, response(http.StatusBadRequest, "text/plain", ""))
		return
	}
	request, err := http.ReadRequest(reader)
	if err != nil {
		return
	}
	if _, err := io.Copy(io.Discard, request.Body); err != nil {
		return
	}
	switch content, listed := s.scenario.served[path.Clean(request.URL.Path)]; {
	case !listed:
		s.fault.onRequest(conn, s.expand(cmp.Or(s.scenario.sample, sampleJSON)))
	case content == "":
		send(conn, response(http.StatusNotFound, "text/plain", ""))
	default:
		send(conn, response(http.StatusOK, contentType(content), s.expand(content)))
	}
}

// send ignores errors: a client that has left shows that in its own output.
func send(conn net.Conn, data string) { _, _ = io.WriteString(conn, data) }

// receive waits for the client's next message and returns its start.
func receive(conn net.Conn) []byte {
	message := make([]byte, 4096)
	n, _ := conn.Read(message)
	return message[:n]
}

func header(status int, contentType string) string {
	return fmt.Sprintf("HTTP/1.1 %d %s\r\nConnection: close\r\nContent-Type: %s\r\n", status, http.StatusText(status), contentType)
}

func response(status int, contentType, body string) string {
	return fmt.Sprintf("%sContent-Length: %d\r\n\r\n%s", header(status, contentType), len(body), body)
}

func contentType(content string) string {
	switch {
	case strings.HasPrefix(content, "{"):
		return "application/json"
	case strings.HasPrefix(content, "<a "):
		return "text/html"
	}
	return "application/octet-stream"
}

// untrustedTLS has the certificate of httptest, which is valid for 127.0.0.1 and which no tool trusts.
var untrustedTLS = sync.OnceValue(func() *tls.Config {
	s := httptest.NewTLSServer(nil)
	defer s.Close()
	return &tls.Config{Certificates: s.TLS.Certificates}
})
