package cli

import (
	"context"
	"errors"
	"flag"

	"github.com/funclint/funclint"
	"github.com/funclint/funclint/internal/host/goplsbuild"
)

const goplsUsage = `Usage: funclint gopls -o PATH [flags]

Builds gopls with funclint's analyzers compiled in; stock gopls loads no plugins.

Flags:
`

func (c *command) gopls(ctx context.Context, args []string) error {
	build := goplsbuild.Build{Source: funclint.Source(), Progress: c.stderr}
	flags := flag.NewFlagSet("funclint gopls", flag.ContinueOnError)
	flags.StringVar(&build.Output, "o", "", "write the program to this `path`")
	flags.StringVar(&build.Version, "version", "", "the gopls `version` to build (default: the one that suits your Go)")
	flags.BoolVar(&build.Force, "force", false, "replace the file at the path if there is one")
	rest, err := c.parse(flags, goplsUsage, args)
	if err != nil {
		return err
	}
	if len(rest) > 0 || build.Output == "" {
		return errors.New("usage: funclint gopls -o PATH [-version VERSION] [-force]")
	}
	path, err := build.Run(ctx)
	if err != nil {
		return err
	}
	c.print(goplsbuild.EditorSettings(path))
	return nil
}
