package fixed

import "fmt"

// prober checks that a network interface is up.
type prober interface{ probe(name string) bool } // want `prober has one method, and anyName only carries probe; use a func type, and pass \*table as a method value`

type anyName struct{}

func (anyName) probe(name string) bool { return name != "" }

type table struct{ up map[string]bool }

var _ prober = (*table)(nil)

func (t *table) probe(name string) bool { return t.up[name] }

func (t *table) reset() { t.up = map[string]bool{"eth0": true} }

// scorer is an interface for ranking.
type scorer interface{ score() int } // declined `that would copy what the pointer points to`

type fixedScore struct{}

func (fixedScore) score() int { return 1 }

type tally struct{ n int }

func (t tally) score() int { return t.n }

func (t *tally) add() { t.n++ }

// A discount is an interface for changing prices.
type discount interface{ apply(price int) int } // want `discount has one method`

// flatDiscount takes a fixed amount off.
type flatDiscount struct{ amount int }

// newFlatDiscount creates a flatDiscount.
func newFlatDiscount(amount int) *flatDiscount { return &flatDiscount{amount} }

func (d *flatDiscount) apply(price int) int { return price - d.amount }

func init() {
	var t table
	probers := []prober{anyName{}, &t}
	t.reset()
	var counted tally
	scorers := []scorer{fixedScore{}, &counted}
	counted.add()
	var d discount = newFlatDiscount(2)
	report = fmt.Sprint(probers[0].probe(""), probers[1].probe("eth0"), scorers[1].score(), d.apply(5))
}

var report string
