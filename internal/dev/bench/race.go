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

// An entrant is a command to be compared with a baseline.
type entrant struct {
	name string
	command
}

// A race compares each of ours with a baseline: some commands, one after another.
type race struct {
	ours    []entrant
	against string
	theirs  []command
	runs    int
	env     []string
	warmUp  bool         // with a run that does not count
	before  func() error // each side's every run; or nil
}

// race runs all sides in turn, so that they meet the same noise, and returns their medians, the baseline's last.
func (s *subject) race(r race) ([]cost, error) {
	var sides [][]command
	for _, e := range r.ours {
		sides = append(sides, []command{e.command})
	}
	sides = append(sides, r.theirs)
	costs := make([][]cost, len(sides))
	if r.warmUp {
		r.runs++
	}
	for range r.runs {
		for side, commands := range sides {
			if r.before != nil {
				if err := r.before(); err != nil {
					return nil, err
				}
			}
			var total cost
			for _, c := range commands {
				one, err := s.measure(c, r.env)
				if err != nil {
					return nil, err
				}
				total = cost{total.cpu + one.cpu, total.wall + one.wall, max(total.megabytes, one.megabytes)}
			}
			costs[side] = append(costs[side], total)
		}
	}
	medians := make([]cost, len(sides))
	for side, runs := range costs {
		if r.warmUp {
			runs = runs[1:]
		}
		medians[side] = median(runs)
	}
	return medians, nil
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
