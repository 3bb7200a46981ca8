// Package datagram stands in for a library of requests and answers over UDP.
package datagram

import (
	"net"
	"time"
)

type Transaction interface{ Respond(text string) error }

type reply struct {
	conn net.PacketConn
	to   net.Addr
}

func (r reply) Respond(text string) error {
	_, err := r.conn.WriteTo([]byte(text), r.to)
	return err
}

type Server struct{ handler func(string, Transaction) }

func NewServer() *Server { return &Server{} }

func (s *Server) OnRequest(handler func(string, Transaction)) { s.handler = handler }

func (s *Server) ServeUDP(conn net.PacketConn) error {
	buf := make([]byte, 512)
	for {
		n, from, err := conn.ReadFrom(buf)
		if err != nil {
			return err
		}
		go s.handler(string(buf[:n]), reply{conn, from})
	}
}

func Do(addr, text string) (string, error) {
	conn, err := net.Dial("udp", addr)
	if err != nil {
		return "", err
	}
	defer conn.Close()
	conn.SetDeadline(time.Now().Add(2 * time.Second))
	if _, err := conn.Write([]byte(text)); err != nil {
		return "", err
	}
	buf := make([]byte, 512)
	n, err := conn.Read(buf)
	return string(buf[:n]), err
}
