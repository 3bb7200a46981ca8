package model

import (
	"errors"
	"sync"
	"time"
)

// Branch is one office of a chain. Its handlers reach the other offices.
type Branch struct {
	EnrolHandler  func(to, newcomer string) error
	NoticeHandler func(to string) error

	mu       sync.Mutex
	town     string
	open     bool
	partners []*partner
}

type partner struct {
	mu   sync.Mutex
	home *Branch
	town string
}

func (p *partner) flush() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.home.NoticeHandler(p.town)
}

func NewBranch(town string) *Branch { return &Branch{town: town} }

func (b *Branch) Start() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.open = true
	return nil
}

func (b *Branch) Stop() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.open = false
}

func (b *Branch) Size() int { return len(b.partners) + 1 }

func (b *Branch) Join(head string) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if head == b.town {
		return nil
	}
	return b.EnrolHandler(head, b.town)
}

// Enrol waits for a majority to agree, then tells everyone in the background.
func (b *Branch) Enrol(newcomer string) error {
	b.mu.Lock()
	defer b.mu.Unlock()

	agreed := make(chan bool, len(b.partners))
	for _, p := range b.partners {
		go func() {
			if p.flush() == nil {
				agreed <- true
			}
		}()
	}
	for votes := 1; votes <= b.Size()/2; votes++ {
		select {
		case <-agreed:
		case <-time.After(time.Second):
			return errors.New("no majority")
		}
	}

	b.partners = append(b.partners, &partner{home: b, town: newcomer})
	for _, p := range b.partners {
		go func() { p.flush() }()
	}
	return nil
}

func (b *Branch) Notice() error {
	if b == nil {
		return errors.New("no such branch")
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if !b.open {
		return errors.New("branch is shut")
	}
	return nil
}
