// Package gexec stands in for a library that runs programs. It starts none.
package gexec

import "os/exec"

type Session struct {
	Command *exec.Cmd
	Exited  chan struct{}
}

func Start(cmd *exec.Cmd) (*Session, error) {
	return &Session{cmd, make(chan struct{})}, nil
}

func (s *Session) Kill() { close(s.Exited) }
