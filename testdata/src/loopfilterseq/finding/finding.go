package finding

import "fmt"

type user struct {
	name string
	id   int
}

func byID(users []*user, id int) (*user, bool) {
	for _, u := range users { // want `use seq.Find`
		if u.id == id {
			return u, true
		}
	}
	return nil, false
}

func byName(users []user, name string) (user, bool) {
	for i := range users { // want `use seq.Find`
		if users[i].name == name {
			return users[i], true
		}
	}
	return user{}, false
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

func orAnError(users []user, id int) (user, error) {
	for _, u := range users { // declined `the call would leave a test of its result to write`
		if u.id == id {
			return u, nil
		}
	}
	return user{}, fmt.Errorf("no user %d", id)
}

// A nil *user in an interface is not a nil interface.
func asInterface(users []*user) (any, bool) {
	for _, u := range users { // declined `the call would leave a test`
		if u.id < 0 {
			return u, true
		}
	}
	return nil, false
}

func Run() {
	users := []user{{"", 1}, {"b", 2}}
	pointers := []*user{&users[0], &users[1]}
	for id := 2; id < 4; id++ {
		fmt.Println(byID(pointers, id))
		fmt.Println(orAnError(users, id))
	}
	fmt.Println(byName(users, "b"))
	fmt.Println(asInterface(pointers))
	fmt.Println(generic(users, func(u user) bool { users[1].name = "c"; return u.id == 2 }))
}
