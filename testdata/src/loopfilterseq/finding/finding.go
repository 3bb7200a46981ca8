package finding

import (
	"errors"
	"fmt"
)

type user struct {
	name string
	id   int
}

func byID(users []*user, id int) *user {
	for _, u := range users { // want `use seq.Find`
		if u.id == id {
			return u
		}
	}
	return nil
}

func generic[E any](s []E, match func(E) bool) (E, bool) {
	for _, e := range s { // want `use seq.Find`
		if match(e) {
			return e, true
		}
	}
	var zero E
	return zero, false
}

func nameOf(users []user, id int) (string, error) {
	for _, u := range users { // want `use seq.Find`
		if u.id == id {
			return u.name, nil
		}
	}
	return "", errors.New("no such user")
}

func intoAVariable(users []user) {
	var first user
	for i := range users { // want `use seq.Find`
		if users[i].name != "" {
			first = users[i]
			break
		}
	}
	fmt.Println(first)
}

// The new block must not hide ok from the bare return.
func bareReturn(users []user) (name string, ok bool) {
	for _, u := range users { // want `use seq.Find`
		if u.id > 1 {
			name = u.name
			return
		}
	}
	return "", true
}

// A nil *user in an interface is not a nil interface.
func asInterface(users []*user) any {
	for _, u := range users { // want `use seq.Find`
		if u.id < 0 {
			return u
		}
	}
	return nil
}

func Run() {
	users := []user{{"", 1}, {"b", 2}}
	pointers := []*user{&users[0], &users[1]}
	fmt.Println(byID(pointers, 2), byID(pointers, 3), asInterface(pointers) == nil)
	fmt.Println(nameOf(users, 2))
	fmt.Println(nameOf(users, 3))
	fmt.Println(generic(users, func(u user) bool { users[1].name = "c"; return u.id == 2 }))
	intoAVariable(users)
	fmt.Println(bareReturn(users))
}
