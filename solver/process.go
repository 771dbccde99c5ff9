package solver

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"time"
)

// How long a solver may take past its time limit, at the least, and past an interrupt.
var overrunGrace, interruptGrace = 5 * time.Second, 3 * time.Second

// ending is how a process ended.
type ending struct {
	exit               string
	cancelled, overran bool
}

// run runs the solver, and returns when it and all that it started are gone.
func (j *job) run(ctx context.Context, log *log) (ending, error) {
	output, input, err := os.Pipe()
	if err != nil {
		return ending{}, err
	}
	defer output.Close()
	cmd := exec.Command(j.command[0], slices.Concat(j.command[1:], j.args)...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = j.dir, input, input
	// The solver's own temporary files go where they will be removed.
	cmd.Env = slices.Concat(cmd.Environ(), j.env, []string{"TMPDIR=" + j.dir, "TMP=" + j.dir, "TEMP=" + j.dir})
	isolate(cmd)

	runtime.LockOSThread() // Linux kills the solver when the thread that started it ends
	defer runtime.UnlockOSThread()
	err = cmd.Start()
	input.Close()
	if err != nil {
		return ending{}, fmt.Errorf("it could not be started: %w", err)
	}
	followed, exited := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(followed)
		log.follow(output)
	}()
	go func() {
		defer close(exited)
		_ = cmd.Wait() // the solution file says more than the exit code
	}()

	end := j.supervise(ctx, cmd.Process, exited, log.refused)
	kill(cmd.Process)
	<-exited
	select {
	case <-followed:
	case <-time.After(interruptGrace): // a process that left the group holds the pipe
		output.Close()
		<-followed
	}
	end.exit = cmd.ProcessState.String()
	return end, nil
}

// supervise returns when the process has exited or must be killed.
func (j *job) supervise(ctx context.Context, p *os.Process, exited, refused <-chan struct{}) (end ending) {
	var overdue <-chan time.Time
	if limit := j.TimeLimit; limit > 0 {
		if !j.untimed {
			limit = max(limit, limit+max(overrunGrace, limit/10)) // the sum may overflow
		}
		overdue = time.After(limit)
	}
	select {
	case <-exited:
		return end
	case <-refused:
		return end
	case <-ctx.Done():
		end.cancelled = true
	case <-overdue:
		end.overran = true
	}
	interrupt(p)
	select {
	case <-exited:
	case <-time.After(interruptGrace):
	}
	return end
}
