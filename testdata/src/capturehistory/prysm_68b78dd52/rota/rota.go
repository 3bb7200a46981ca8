// Package rota keeps the shifts of each week.
package rota

import (
	"context"
	"errors"
	"sync"
)

type Plan struct {
	Day             int
	Manager         string
	prepared, filed sync.Map
}

func (p *Plan) Signer() (string, error) {
	if p.Manager == "" {
		return "", errors.New("no manager")
	}
	return p.Manager, nil
}

func CurrentWeek(p *Plan) int { return p.Day / 7 }

func Prepare(ctx context.Context, p *Plan, week int) error {
	p.prepared.Store(week, true)
	return ctx.Err()
}

func File(p *Plan, week int, signer string) { p.filed.Store(week, signer) }
