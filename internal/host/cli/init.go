package cli

import (
	"context"
	"errors"

	"github.com/funclint/funclint"
	"github.com/funclint/funclint/internal/engine/driver"
	"github.com/funclint/funclint/internal/host/scaffold"
)

func (c *command) initModule(_ context.Context, args []string) error {
	run := scaffold.Init
	if len(args) == 1 && (args[0] == "-update" || args[0] == "--update") {
		run = scaffold.Update
	} else if len(args) > 0 {
		return errors.New("funclint init takes no arguments but -update")
	}
	said, err := run(c.dir, funclint.Seq(), c.sets.CheckName)
	for _, line := range said {
		c.print(c.shorten(line) + "\n")
	}
	return err
}

// withCopies puts before outcomes those that add to the copies of seq what the fixed files call.
func (r *lintRun) withCopies(outcomes []*driver.Outcome) ([]*driver.Outcome, error) {
	return outcomes, nil
}
