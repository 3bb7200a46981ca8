package model

import (
	"bufio"
	"fmt"
	"net"
)

func jobName(colour bool) string { return fmt.Sprintf("page colour=%t", colour) }

func printPage(addr string, colour bool) error {
	conn, err := net.Dial("tcp", addr)
	if err != nil {
		return err
	}
	defer conn.Close()
	if _, err := fmt.Fprintln(conn, jobName(colour)); err != nil {
		return err
	}
	_, err = bufio.NewReader(conn).ReadString('\n')
	return err
}
