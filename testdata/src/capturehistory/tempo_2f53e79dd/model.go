// The callback assigns the err of the enclosing function,
// and eachDrawer runs it on several goroutines at once.
package model

import (
	"context"
	"errors"
	"fmt"
	"sync"
)

var errUnsupported = errors.New("this drawer has no index")

type Drawer interface {
	Labels(ctx context.Context, each func(string)) error
	Match(ctx context.Context, filter string, each func(string)) error
}

func (c *Cabinet) Labels(ctx context.Context, filter string) (*sync.Map, error) {
	owner, err := c.owner()
	if err != nil {
		return nil, err
	}
	labels := new(sync.Map)

	search := func(ctx context.Context, d Drawer) error {
		if d == nil {
			return nil
		}
		if filter == "" {
			err = d.Labels(ctx, func(label string) { //-
				//+ err := d.Labels(ctx, func(label string) {
				labels.Store(label, owner)
			})
			if err != nil && !errors.Is(err, errUnsupported) {
				return err
			}
			return nil
		}
		return d.Match(ctx, filter, func(label string) { labels.Store(label, owner) })
	}

	err = c.eachDrawer(ctx, search)
	if err != nil {
		return nil, fmt.Errorf("listing labels: %w", err)
	}
	return labels, nil
}
