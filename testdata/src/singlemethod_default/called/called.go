// Package called holds types whose method is only ever called.
package called

import (
	"context"
	"fmt"
	"strings"
)

// nameFormatter makes names fit for a label.
type nameFormatter struct{} // want `only carries format`

// newNameFormatter returns a new nameFormatter.
func newNameFormatter() *nameFormatter { return &nameFormatter{} }

func (f *nameFormatter) format(name string) string { return strings.ToUpper(name) }

// A greeter greets.
type greeter interface{ greet(name string) }

type politeGreeter struct{} // want `only carries greet`

func newGreeter() greeter { return politeGreeter{} }

func (politeGreeter) greet(name string) { fmt.Println("good day,", name) }

type sendMailCommand struct { // want `only carries run`
	// to is an address.
	to      string
	subject string
}

func (c sendMailCommand) run(ctx context.Context, retries int) error {
	fmt.Println(c.to, c.subject, retries)
	return ctx.Err()
}

type labelFactory struct{ prefix string } // want `only carries create`

func newLabelFactory(prefix string) *labelFactory { return &labelFactory{prefix: prefix} }

func (f *labelFactory) create(n int) string { return fmt.Sprint(f.prefix, n) }

type rect struct{ w, h int } // declined `rect is data that has a method`

func (r rect) area() int { return r.w * r.h }

type exportJob struct{ rows int } // declined `holds its values for later calls`

func (j exportJob) execute() { fmt.Println(j.rows) }

type auditJob struct{ rows int } // declined `evaluated in another order`

func (j auditJob) perform(n int) { fmt.Println(j.rows, n) }

func send(ctx context.Context, to string) error {
	command := sendMailCommand{to: to, subject: "news"}
	if err := command.run(ctx, 3); err != nil {
		return err
	}
	return nil
}

func labels(prefix string) {
	factory := newLabelFactory(prefix)
	for n := range 2 {
		fmt.Println(factory.create(n))
	}
}

func Run() {
	formatter := newNameFormatter()
	fmt.Println(formatter.format("ann"), formatter.format("bo"))
	newGreeter().greet("ann")
	fmt.Println(send(context.Background(), "ann"), rect{2, 3}.area())
	labels("row ")
	rows := 1
	export := exportJob{rows}
	rows++
	export.execute()
	audit := auditJob{rows}
	audit.perform(func() int { rows++; return rows }())
}
