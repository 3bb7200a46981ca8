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
	for _, id := range ids { // want `use seq.MapOrNil`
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
	for _, id := range ids { // want `use seq.FilterPresized`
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
		for _, n := range row { // declined `the call would have to add to what out holds`
			out = append(out, -n)
		}
	}
	return out
}

func (p *post) underLock(ids []int) (out []int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, id := range ids { // want `use seq.MapOrNil`
		out = append(out, 6/id)
	}
	return out
}

func (p *post) Retag() {
	p.tags = nil
	for _, id := range p.ids { // want `use seq.MapOrNil\b[^;]*$`
		p.tags = append(p.tags, strconv.Itoa(id))
	}
}

func notYetPublished(ids []int, name func(int) string) *post {
	p := &post{ids: ids}
	p.tags = nil
	for _, id := range ids { // want `use seq.MapOrNil`
		p.tags = append(p.tags, name(id))
	}
	return p
}

func (p *post) MayPanicHalfway() {
	p.ids = nil
	for _, vote := range p.votes { // want `unsafe fix: if the loop panics, p.ids`
		p.ids = append(p.ids, *vote)
	}
}

// If from is nil, p.tags is already reset when the loop panics.
func (p *post) copyFrom(from *post) {
	p.tags = nil
	for _, id := range from.ids { // declined `the call would have to add to what p.tags holds`
		p.tags = append(p.tags, strconv.Itoa(id))
	}
}

func copiedFromNil() {
	p := post{tags: tags{"old"}}
	defer func() { fmt.Println(recover() != nil, p.tags) }()
	p.copyFrom(nil)
}

func handedToAField(p *post, ids []int) {
	all := make([]string, len(ids))
	for i, id := range ids { // want `use seq.Map`
		all[i] = strconv.Itoa(id)
	}
	p.tags = all
}

func keepsItsTypeInAField(ids []int) any {
	var box struct{ value any }
	all := make(tags, len(ids))
	for i, id := range ids { // want `use seq.Map`
		all[i] = strconv.Itoa(id)
	}
	box.value = all
	return box.value
}

func holderChanges(ids []int) (first, last *post) {
	first = &post{}
	p := first
	move := []func(int) int{func(id int) int { p = &post{}; return id }}[0]
	moved := make([]int, len(ids))
	for i, id := range ids { // want `use seq.Map`
		moved[i] = move(id)
	}
	p.ids = moved
	return first, p
}

func usedAfterTheField(p *post, ids []int) int {
	all := make([]string, len(ids))
	for i, id := range ids { // want `use seq.Map`
		all[i] = strconv.Itoa(id)
	}
	p.tags = all
	return len(all)
}

func Run() {
	for _, ids := range [][]int{nil, {1, 2}} {
		var p, q post
		handedToAField(&p, ids)
		n := usedAfterTheField(&q, ids)
		first, last := holderChanges(ids)
		fmt.Printf("%#v %#v %d %#v %#v %#v\n", p.tags, q.tags, n, keepsItsTypeInAField(ids), first.ids, last.ids)
	}
	for _, ids := range [][]int{nil, {1, 2}} {
		nilIsUnseen(ids)
		fmt.Printf("%#v %#v %#v %#v\n", nilIsSeen(ids), preallocated(ids), namedSlice(ids), accumulates([][]int{ids, ids}))
		fmt.Println(declaredEarlier(ids))
		p := notYetPublished(ids, strconv.Itoa)
		p.Retag()
		fmt.Printf("%#v %#v %#v\n", p.underLock(ids), p.tags, p.ids)
	}
	copiedFromNil()
	p := post{votes: []*int{new(int), nil}}
	defer func() { fmt.Println(recover() != nil, p.ids) }()
	p.MayPanicHalfway()
}
