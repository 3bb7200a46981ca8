// When the context ends, Convert and its waiting goroutine both assign err.
package model

import (
	"context"
	"fmt"
	"io"

	"example.com/ext/terraform_3776d31d6/exec"
)

func relay(dst io.Writer, src io.Reader, drained chan<- struct{}) {
	defer close(drained)
	io.Copy(dst, src)
}

func Convert(ctx context.Context, clip string, progress io.Writer) error {
	r, w := io.Pipe()
	drained := make(chan struct{})
	go relay(progress, r, drained)

	encoder := exec.Command("encode", clip)
	encoder.Stdout = w

	err := encoder.Start()
	if err == nil {
		exited := make(chan struct{}) //-
		//+ exited := make(chan error, 1)
		go func() {
			defer close(exited)  //-
			err = encoder.Wait() //-
			//+ exited <- encoder.Wait()
		}()

		select {
		case <-exited: //-
		//+ case err = <-exited:
		case <-ctx.Done():
			encoder.Process.Kill()
			err = encoder.Wait()
		}
	}

	w.Close()
	<-drained

	if err != nil {
		return fmt.Errorf("converting %s: %v", clip, err)
	}
	return nil
}
