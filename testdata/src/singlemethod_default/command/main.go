package main

import "fmt"

// Discount is an interface for the ways to lower a price.
type Discount interface { // want `Discount has one method and only throwaway implementations \(Half and Voucher\)`
	Apply(cents int) int
}

// Half implements Discount by rounding down.
type Half struct{}

func (Half) Apply(cents int) int { return cents / 2 }

// Voucher is a Discount of a fixed amount.
type Voucher struct{ Worth int }

func (v Voucher) Apply(cents int) int { return max(0, cents-v.Worth) }

func Pay(cents int, d Discount) { fmt.Println(d.Apply(cents)) }

func main() {
	Pay(99, Half{})
	Pay(99, Voucher{Worth: 10})
}
