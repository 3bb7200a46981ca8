// Package fakes has a printer that records the jobs it is sent.
package fakes

import (
	"bufio"
	"fmt"
	"net"
)

type Printer struct{ Jobs map[string]int }

func NewPrinter() *Printer { return &Printer{Jobs: map[string]int{}} }

// Start serves in the background and returns the address.
func (p *Printer) Start() (string, error) {
	socket, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", err
	}
	go func() {
		for {
			conn, err := socket.Accept()
			if err != nil {
				return
			}
			go func() {
				defer conn.Close()
				if lines := bufio.NewScanner(conn); lines.Scan() {
					p.Jobs[lines.Text()] = 1
					fmt.Fprintln(conn, "ok")
				}
			}()
		}
	}()
	return socket.Addr().String(), nil
}
