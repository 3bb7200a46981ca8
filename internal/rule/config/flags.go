package config

import (
	"flag"
	"strconv"
	"strings"
)

// BindRuleFlags declares the flags that choose rules and fixes, which every host with flags has.
func (o *Options) BindRuleFlags(flags *flag.FlagSet) {
	o.textFlag(flags, "enable", "turn on these analyzers or analyzer/rule `names`, separated by commas")
	o.textFlag(flags, "disable", "turn off these analyzers or analyzer/rule `names`, or all")
	o.boolFlag(flags, "unsafe-fixes", "also offer the fixes that may change the one thing their finding names")
	o.textFlag(flags, "style", "the `style` of the fixes: plain (the default) or functional")
	o.boolFlag(flags, "application", "nothing outside this module imports it, so a fix may change its exported names")
}

// BindFlags declares a flag for each setting that the command line can give.
func (o *Options) BindFlags(flags *flag.FlagSet) {
	o.BindRuleFlags(flags)
	flags.StringVar(&o.File, "config", "", "read this `file` instead of the nearest "+FileName)
	o.boolFlag(flags, "why", "also print each near miss, with what is in the way")
	o.boolFlag(flags, "stats", "count the findings by rule")
	o.boolFlag(flags, "test", "analyse test files too (default true)")
	o.textFlag(flags, "tags", "build `tags`, separated by commas")
	o.textFlag(flags, "format", "output `format`: "+strings.Join(Formats(), ", ")+" (default text)")
	o.textFlag(flags, "fail-on", "which `findings` make the exit code 1: any (the default), hazard or none")
	o.textFlag(flags, "new-from-rev", "report and fix only what has changed since this git `revision`")
}

func (o *Options) textFlag(flags *flag.FlagSet, key, usage string) {
	flags.Func(key, usage, func(value string) error {
		o.Values = append(o.Values, Value{key, value})
		return nil
	})
}

func (o *Options) boolFlag(flags *flag.FlagSet, key, usage string) {
	flags.BoolFunc(key, usage, func(text string) error {
		value, err := strconv.ParseBool(text)
		o.Values = append(o.Values, Value{key, value})
		return err
	})
}
