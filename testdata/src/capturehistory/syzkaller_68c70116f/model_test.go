// A deferred Close of a pipe end runs while a goroutine that nobody waits for still reads from it.
package model

import (
	"bufio"
	"fmt"
	"strings"
	"testing"

	"example.com/ext/syzkaller_68c70116f/os"
)

func TestShout(t *testing.T) {
	askR, askW, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer askR.Close()
	defer askW.Close()
	replyR, replyW, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer replyR.Close()
	//+ finished := make(chan bool)
	go func() {
		lines := bufio.NewScanner(askR)
		for lines.Scan() {
			replyW.Write([]byte(strings.ToUpper(lines.Text()) + "\n"))
		}
		replyW.Write([]byte("END\n"))
		replyW.Close()
		//+ close(finished)
	}()
	//+ defer func() {
	//+ askW.Close()
	//+ <-finished
	//+ }()

	ask := bufio.NewWriter(askW)
	replies := bufio.NewScanner(replyR)
	for _, word := range []string{"one", "two"} {
		fmt.Fprintln(ask, word)
		ask.Flush()
		if !replies.Scan() || replies.Text() != strings.ToUpper(word) {
			t.Fatalf("got %q for %q", replies.Text(), word)
		}
	}
}
