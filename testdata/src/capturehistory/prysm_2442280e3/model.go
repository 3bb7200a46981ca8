// Two goroutines of a group both assign the err of the enclosing function.
package model

import (
	"context"
	"errors"
	"fmt"

	"golang.org/x/sync/errgroup"
)

type Depot struct{ stock map[string]int }

func (d *Depot) Receive(ctx context.Context, parcel string) error {
	before, err := d.count(parcel)
	if err != nil {
		return err
	}
	checks, _ := errgroup.WithContext(ctx)
	var after int
	checks.Go(func() error {
		//+ var err error
		after, err = d.recount(ctx, before)
		if err != nil {
			return fmt.Errorf("recounting: %w", err)
		}
		return nil
	})
	var sealed bool
	checks.Go(func() error {
		//+ var err error
		sealed, err = d.inspect(ctx, parcel)
		if err != nil {
			return fmt.Errorf("inspecting: %w", err)
		}
		return nil
	})
	if err := checks.Wait(); err != nil {
		return err
	}
	if sealed {
		d.stock[parcel] = after
	}
	return nil
}

func (d *Depot) count(parcel string) (int, error) {
	if parcel == "" {
		return 0, errors.New("no label")
	}
	return d.stock[parcel], nil
}

func (d *Depot) recount(ctx context.Context, n int) (int, error) { return n + 1, ctx.Err() }

func (d *Depot) inspect(ctx context.Context, parcel string) (bool, error) {
	return parcel != "torn", ctx.Err()
}
