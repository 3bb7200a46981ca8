package main

import (
	"fmt"
	"os/exec"
	"slices"
	"time"
)

// A command may also exit with the code by which it says that it has findings.
type command struct {
	args     []string
	findings int
}

// A race compares a run of funclint with some commands, one after another.
type race struct {
	name, against string
	ours          command
	theirs        []command
	runs          int
	env           []string
	warmUp        bool         // with a run that does not count
	before        func() error // each side's every run; or nil
}

// race runs both sides in turn, so that they meet the same noise, and returns their medians.
func (s *subject) race(r race) (ours, theirs cost, err error) {
	var costs [2][]cost
	if r.warmUp {
		r.runs++
	}
	for range r.runs {
		for side, commands := range [][]command{{r.ours}, r.theirs} {
			if r.before != nil {
				if err := r.before(); err != nil {
					return ours, theirs, err
				}
			}
			var total cost
			for _, c := range commands {
				one, err := s.measure(c, r.env)
				if err != nil {
					return ours, theirs, err
				}
				total = cost{total.cpu + one.cpu, total.wall + one.wall, max(total.megabytes, one.megabytes)}
			}
			costs[side] = append(costs[side], total)
		}
	}
	if r.warmUp {
		return median(costs[0][1:]), median(costs[1][1:]), nil
	}
	return median(costs[0]), median(costs[1]), nil
}

// A cost is seconds of processor time, children included; seconds by the clock;
// and the peak resident memory of the largest process.
type cost struct{ cpu, wall, megabytes float64 }

func (c cost) String() string {
	return fmt.Sprintf("%5.2f s %5.2f s %4.0f MB", c.cpu, c.wall, c.megabytes)
}

func (s *subject) command(args, env []string) *exec.Cmd {
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Dir = s.dir
	cmd.Env = slices.Concat(cmd.Environ(), s.env, env)
	return cmd
}

func (s *subject) measure(c command, env []string) (cost, error) {
	cmd := s.command(c.args, env)
	start := time.Now()
	out, err := cmd.CombinedOutput()
	wall, state := time.Since(start), cmd.ProcessState
	if err != nil && state.ExitCode() != c.findings {
		return cost{}, fmt.Errorf("%s: %w\n%s", c.args[0], err, out[max(0, len(out)-2000):])
	}
	return cost{(state.UserTime() + state.SystemTime()).Seconds(), wall.Seconds(), peakMegabytes(state)}, nil
}

func median(costs []cost) cost {
	of := func(field func(cost) float64) float64 {
		values := make([]float64, len(costs))
		for i, c := range costs {
			values[i] = field(c)
		}
		slices.Sort(values)
		return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
	}
	return cost{
		of(func(c cost) float64 { return c.cpu }),
		of(func(c cost) float64 { return c.wall }),
		of(func(c cost) float64 { return c.megabytes }),
	}
}
