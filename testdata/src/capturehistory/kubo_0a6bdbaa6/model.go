// A goroutine that sends in a loop assigns the function's err, which the
// function goes on assigning and reading.
package model

import (
	"context"
	"testing"
	"time"
)

type Radio interface {
	Subscribe(ctx context.Context, band string) (Tuner, error)
	Publish(ctx context.Context, band, words string) error
	Bands(ctx context.Context) ([]string, error)
}

type Tuner interface {
	Next(ctx context.Context) (string, error)
}

func CheckRadios(t *testing.T, radios []Radio) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()

	tuner, err := radios[0].Subscribe(ctx, "weather")
	if err != nil {
		t.Fatal(err)
	}

	go func() {
		beat := time.Tick(10 * time.Millisecond)
		for {
			err = radios[1].Publish(ctx, "weather", "fog") //-
			//+ err := radios[1].Publish(ctx, "weather", "fog")
			if err != nil {
				t.Fatal(err)
			}
			select {
			case <-beat:
			case <-ctx.Done():
				return
			}
		}
	}()

	words, err := tuner.Next(ctx)
	if err != nil {
		t.Fatal(err)
	}
	if words != "fog" {
		t.Errorf("heard %q", words)
	}

	bands, err := radios[0].Bands(ctx)
	if err != nil {
		t.Fatal(err)
	}
	if len(bands) != 1 {
		t.Errorf("bands: %v", bands)
	}
}
