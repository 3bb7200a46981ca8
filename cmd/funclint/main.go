// Funclint finds Go code that does by hand what a function value does better,
// and closures that capture the wrong variable. Run `funclint help` for its usage.
package main

import (
	"os"

	"github.com/funclint/funclint/internal/host/cli"
)

func main() { os.Exit(cli.Main()) }
