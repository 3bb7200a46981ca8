// Package gomega stands in for a matcher library.
package gomega

import (
	"fmt"
	"reflect"
	"time"
)

type Matcher func(actual any) bool

type Assertion struct{ actual any }

func Expect(actual any) Assertion { return Assertion{actual} }

func (a Assertion) To(m Matcher) {
	if !m(a.actual) {
		panic(fmt.Sprint("unexpected value: ", a.actual))
	}
}

type AsyncAssertion struct {
	actual any
	always bool
}

func Eventually(actual any) AsyncAssertion { return AsyncAssertion{actual, false} }

func Consistently(actual any) AsyncAssertion { return AsyncAssertion{actual, true} }

func (a AsyncAssertion) Should(m Matcher) { a.poll(m, true) }

func (a AsyncAssertion) ShouldNot(m Matcher) { a.poll(m, false) }

func (a AsyncAssertion) poll(m Matcher, want bool) {
	rounds := 2000
	if a.always {
		rounds = 10
	}
	for range rounds {
		ok := m(a.actual) == want
		if ok && !a.always {
			return
		}
		if !ok && a.always {
			panic("the condition did not last")
		}
		time.Sleep(time.Millisecond)
	}
	if !a.always {
		panic("the condition never held")
	}
}

func Succeed() Matcher { return func(v any) bool { return v == nil } }

func Equal(want any) Matcher { return func(v any) bool { return reflect.DeepEqual(v, want) } }

func Receive() Matcher {
	return func(ch any) bool {
		_, ok := reflect.ValueOf(ch).TryRecv()
		return ok
	}
}

func BeClosed() Matcher {
	return func(ch any) bool {
		v, ok := reflect.ValueOf(ch).TryRecv()
		return v.IsValid() && !ok
	}
}
