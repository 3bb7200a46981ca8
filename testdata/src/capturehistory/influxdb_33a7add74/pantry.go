package model

import "sync"

// everStocked holds each item that any pantry has been given.
var everStocked sync.Map

type Tx struct{ items map[string]bool }

func (tx *Tx) Put(item string) {
	tx.items[item] = true
	everStocked.Store(item, true)
}

func (tx *Tx) Has(item string) bool { return tx.items[item] }

type Pantry struct{ items map[string]bool }

func NewPantry() *Pantry { return &Pantry{items: map[string]bool{}} }

func (p *Pantry) Update(fn func(*Tx) error) error { return fn(&Tx{p.items}) }

func (p *Pantry) View(fn func(*Tx) error) error { return fn(&Tx{p.items}) }
