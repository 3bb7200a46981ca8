package targets

import (
	"fmt"
	"strconv"
	"sync"
)

type tags []string

type post struct {
	mu    sync.Mutex
	tags  tags
	ids   []int
	votes []*int
}

func nilIsSeen(ids []int) []string {
	var out []string
	for _, id := range ids { // want `use seq.AppendMap`
		out = append(out, strconv.Itoa(id))
	}
	return out
}

func nilIsUnseen(ids []int) {
	var out []string
	for _, id := range ids { // want `use seq.Map`
		out = append(out, strconv.Itoa(id))
	}
	fmt.Println(out)
}

func preallocated(ids []int) []int {
	out := make([]int, 0, len(ids))
	for _, id := range ids { // want `use seq.AppendFilter`
		if id > 1 {
			out = append(out, id)
		}
	}
	return out
}

func namedSlice(ids []int) any {
	out := make(tags, len(ids))
	for i, id := range ids { // want `use seq.Map`
		out[i] = strconv.Itoa(id)
	}
	return out
}

func declaredEarlier(ids []int) ([]int, []int) {
	doubles := make([]int, len(ids))
	squares := make([]int, len(ids))
	for i, id := range ids { // want `use seq.Map`
		doubles[i] = id + id
	}
	for i, id := range ids { // want `use seq.Map`
		squares[i] = id * id
	}
	return doubles, squares
}

func accumulates(rows [][]int) []int {
	var out []int
	for _, row := range rows {
		for _, n := range row { // want `use seq.AppendMap`
			out = append(out, -n)
		}
	}
	return out
}

func (p *post) underLock(ids []int) (out []int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, id := range ids { // want `use seq.AppendMap`
		out = append(out, 6/id)
	}
	return out
}

// The source shows that p is not nil.
func (p *post) Retag() {
	for _, id := range p.ids { // want `use seq.AppendMap`
		p.tags = append(p.tags, strconv.Itoa(id))
	}
}

// Every caller passes an address.
func (p *post) add(ids []int) {
	for _, id := range ids { // want `use seq.AppendFilter`
		if id != 0 {
			p.ids = append(p.ids, id)
		}
	}
}

func notYetPublished(ids []int, name func(int) string) *post {
	p := &post{}
	for _, id := range ids { // want `use seq.AppendMap`
		p.tags = append(p.tags, name(id))
	}
	return p
}

func (p *post) MayBeNil(ids []int) {
	for _, id := range ids { // want `unsafe fix: reaching p.ids panics on a`
		p.ids = append(p.ids, id+1)
	}
}

func (p *post) MayPanicHalfway() {
	for _, vote := range p.votes { // want `unsafe fix: if the loop panics, p.ids`
		p.ids = append(p.ids, *vote)
	}
}

// Its one caller defers nothing and shows p to nobody, so a panic takes p with it.
func (p *post) tally(votes []*int) {
	for _, vote := range votes { // want `use seq.AppendMap`
		p.ids = append(p.ids, *vote)
	}
}

func tallied() []int {
	var p post
	p.tally([]*int{new(int)})
	return p.ids
}

// Its one caller looks at p after a panic.
func (p *post) recount(votes []*int) {
	for _, vote := range votes { // want `unsafe fix: if the loop panics, p.ids`
		p.ids = append(p.ids, *vote)
	}
}

func recounted() {
	var p post
	defer func() { fmt.Println(recover() != nil, p.ids) }()
	p.recount([]*int{new(int), nil})
}

// If from is nil, p.tags is already reset when the loop panics.
func (p *post) copyFrom(from *post) {
	p.tags = nil
	for _, id := range from.ids { // want `use seq.AppendMap`
		p.tags = append(p.tags, strconv.Itoa(id))
	}
}

func copiedFromNil() {
	p := post{tags: tags{"old"}}
	defer func() { fmt.Println(recover() != nil, p.tags) }()
	p.copyFrom(nil)
}

func Run() {
	for _, ids := range [][]int{nil, {1, 2}} {
		nilIsUnseen(ids)
		fmt.Printf("%#v %#v %#v %#v\n", nilIsSeen(ids), preallocated(ids), namedSlice(ids), accumulates([][]int{ids, ids}))
		fmt.Println(declaredEarlier(ids))
		p := notYetPublished(ids, strconv.Itoa)
		p.add(ids)
		p.Retag()
		fmt.Printf("%#v %#v %#v\n", p.underLock(ids), p.tags, p.ids)
	}
	fmt.Println(tallied())
	recounted()
	copiedFromNil()
	(*post)(nil).MayBeNil(nil)
	p := post{votes: []*int{new(int), nil}}
	defer func() { fmt.Println(recover() != nil, p.ids) }()
	p.MayPanicHalfway()
}
