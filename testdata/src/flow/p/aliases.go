package p

import (
	"fmt"
	"os/exec"

	"example.com/flow/adapted"
	"example.com/flow/lib"
)

// Any Client may be printed, unless the one that has the value is known not to be.
type Client struct {
	Actor lib.Plain
	name  string
}

func Show(c *Client) { lib.Dump(c) }

func NewClient(name string) *Client {
	c := &Client{}
	c.name = name
	return c
}

func (c *Client) act()  { c.Actor.Act() }
func (c *Client) show() { lib.Dump(c) }

func use(c *Client) { c.act() }

func made() *Client { return &Client{Actor: probe{}} } // want `unnoticed`

func inSight() {
	use(made())
	use(&Client{Actor: probe{}}) // want `unnoticed`

	var byValue Client
	byValue.Actor = probe{} // want `unnoticed`
	use(&byValue)

	fresh := NewClient("a")
	fresh.Actor = probe{} // want `unnoticed`
	go fresh.act()

	var outer struct{ inner Client }
	outer.inner.Actor = probe{} // want `unnoticed`
	outer.inner.act()
}

func noticedInSight() {
	Show(&Client{Actor: probe{}})     // want `inspected`
	(&Client{Actor: probe{}}).show()  // want `inspected`
	_ = (Client{Actor: probe{}}).name // want `unnoticed`

	alias := new(Client)
	other := alias
	other.Actor = probe{} // want `compared`
	_ = *alias == Client{}

	read := Client{Actor: probe{}} // want `escaped: passed to lib.TakePlain`
	duplicate := read
	lib.TakePlain(duplicate.Actor)

	promoted := struct{ *Client }{&Client{Actor: probe{}}} // want `inspected`
	promoted.show()

	var target Client
	fill(&target)
	lib.Dump(target)
}

func fill(c *Client) { c.Actor = probe{} } // want `inspected`

var latest *Client

func remembered() *Client {
	c := &Client{}
	latest = c
	return c
}

func twins() (a, b *Client) {
	a = &Client{}
	return a, a
}

type box[T any] struct{ content T }

func (b box[T]) dump() { lib.Dump(b.content) }

func outOfSight(given *Client, all []*Client) {
	given.Actor = probe{}            // want `escaped`
	all[0] = &Client{Actor: probe{}} // want `escaped`
	remembered().Actor = probe{}     // want `escaped`

	first, _ := twins()
	first.Actor = probe{} // want `escaped`

	box[*Open]{&Open{Held: probe{}}}.dump() // want `escaped`

	changed := &Client{}
	swap(&changed)
	changed.Actor = probe{} // want `escaped`
}

func swap(c **Client) { *c = latest }

func Fill(c *Client) { c.Actor = probe{} } // want `escaped`

func Returned() *Client { return &Client{Actor: probe{}} } // want `escaped`

// Importers cannot reach into a Sealed, but they can bring it back.
type Sealed struct{ held lib.Plain }

func NewSealed() *Sealed { return &Sealed{probe{}} } // want `inspected`

func (s *Sealed) Dump() { lib.Dump(s.held) }

// A struct that enters an interface still has its methods.
type (
	relay    struct{ next lib.Plain }
	tattler  struct{ next lib.Plain }
	returner struct{ next lib.Plain }
)

func (r *relay) Act()    { r.next.Act() }
func (t *tattler) Act()  { lib.Dump(t.next) }
func (r *returner) Act() {}

func boxed(back adapted.Actor) {
	lib.Dump(&relay{})
	adapted.Take(&relay{probe{}})    // want `unnoticed`
	adapted.Take(&tattler{probe{}})  // want `inspected`
	adapted.Take(&returner{probe{}}) // want `inspected`
	lib.Dump(back.(*returner).next)
}

func (probe) Read([]byte) (int, error) { return 0, nil }

func libraryStructs(other *exec.Cmd) {
	lib.Dump(other)
	cmd := exec.Command("true")
	cmd.Stdin = probe{} // want `probed`
	_ = cmd.Run()
	fmt.Println(cmd)
}

// Types that contain each other are all found, whichever is met first.
type (
	parent struct {
		child *child
		held  lib.Plain
	}
	child struct{ parent *parent }
)

func cyclic(all []*parent, c *child) {
	all[0].held = probe{} // want `inspected`
	lib.Dump(c)
}
