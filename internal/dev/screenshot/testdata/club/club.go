package club

import (
	"log"
	"sort"
)

type Member struct {
	Name string
	Age  int
}

func Tidy(members []*Member, leases map[string]int, now int) {
	sort.Slice(members, func(i, j int) bool { return members[i].Age < members[j].Age })

	for id, until := range leases {
		if until < now {
			delete(leases, id)
		}
	}
}

func Greet(members []*Member, send func(string) error) {
	var err error
	for _, m := range members {
		go func() {
			if err = send(m.Name); err != nil {
				log.Print(err)
			}
		}()
	}
}
