// Proof checks funclint's promise on real code.
//
//	go run ./internal/dev/proof [flags] [module folder]
//
// It copies the module, or by default the Go source tree, and applies every safe
// fix to the copy. It builds, vets and tests the changed packages before and
// after, vets them for windows/amd64 and linux/arm too, type-checks each fix
// alone, looks for lost comments, and prints the result by rule. It exits 1 if
// anything differs.
//
// The module's tests run on this machine with your rights.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"strings"
	"time"
)

// importTests only police what packages import, which a fix may change.
const importTests = "^(TestDependencies|TestDeps|TestAllDependencies|TestNoUnicodeStrings)$"

type options struct {
	style           string
	source, work    string
	patterns, ports []string
	init, unsafe    bool
	application     bool
	only            string
	test, short     bool
	skip            string
	timeout         time.Duration
}

func main() {
	log.SetFlags(log.Ltime)
	var o options
	packages := flag.String("packages", "", "`patterns` to fix, separated by spaces (default ./..., or std cmd)")
	ports := flag.String("ports", "windows/amd64 linux/arm", "also vet the changed packages for these `ports`, separated by spaces")
	flag.StringVar(&o.work, "work", "", "keep the copy in this `folder` and use it again, so that unchanged tests are cached")
	flag.BoolVar(&o.init, "init", false, "run funclint init first")
	flag.BoolVar(&o.application, "application", false, "nothing outside imports the module")
	flag.StringVar(&o.only, "only", "", "apply only these `rules`, separated by commas")
	flag.StringVar(&o.style, "style", "", "use this `style`, whatever the settings say")
	flag.BoolVar(&o.unsafe, "unsafe-fixes", false, "apply unsafe fixes too")
	flag.BoolVar(&o.test, "test", true, "run tests; if false, only build and vet")
	flag.BoolVar(&o.short, "short", true, "run tests with -short")
	flag.StringVar(&o.skip, "skip", importTests, "leave out the tests that match this `regexp`")
	flag.DurationVar(&o.timeout, "timeout", 20*time.Minute, "limit for one package's tests")
	flag.Parse()
	o.source, o.patterns, o.ports = flag.Arg(0), strings.Fields(*packages), strings.Fields(*ports)

	switch faults, err := run(o); {
	case err != nil:
		fmt.Fprintln(os.Stderr, "proof:", err)
		os.Exit(2)
	case faults > 0:
		os.Exit(1)
	}
}

// run returns the number of faults that it found.
func run(o options) (faults int, err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if o.work == "" {
		if o.work, err = os.MkdirTemp("", "funclint-proof-"); err != nil {
			return 0, err
		}
		defer func() { err = errors.Join(err, os.RemoveAll(o.work)) }()
	}
	tree, err := prepare(ctx, o)
	if err != nil {
		return 0, err
	}
	if err := tree.lint(ctx); err != nil {
		return 0, err
	}
	if err := tree.check(ctx); err != nil {
		return 0, err
	}
	fmt.Print(tree.summary())
	return len(tree.faults), nil
}
