// Package exec stands in for os/exec, whose Wait has a race of its own when
// it is called twice at once. A command here runs until it is killed.
package exec

import (
	"errors"
	"io"
)

type Process struct{ killed chan struct{} }

func (p *Process) Kill() error {
	close(p.killed)
	return nil
}

type Cmd struct {
	Args    []string
	Stdout  io.Writer
	Process *Process
}

func Command(args ...string) *Cmd { return &Cmd{Args: args} }

func (c *Cmd) Start() error {
	c.Process = &Process{killed: make(chan struct{})}
	return nil
}

func (c *Cmd) Wait() error {
	<-c.Process.killed
	return errors.New("killed")
}
