package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"
)

var errInterrupted = errors.New("interrupted")

// echoTime is shorter than any two presses of a key.
const echoTime = 50 * time.Millisecond

// stopSignals delivers Ctrl-C, a request to end, and the closing of the terminal.
func stopSignals() <-chan os.Signal {
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	// A closed pipe, as after "| head", must not end the program while it saves.
	signal.Ignore(syscall.SIGPIPE)
	return signals
}

// saves lets the second Ctrl-C wait for the files being written, and only for them.
type saves struct {
	abandon context.Context // ends at the second Ctrl-C
	busy    sync.RWMutex    // each save holds it for reading
}

type savesKey struct{}

// interruptibly runs work. The first signal ends work's context, and work may
// still save what it has. The second abandons the saves, and returns as soon as
// they have removed their temporary files.
func (s system) interruptibly(work func(context.Context) error) error {
	abandon, abandonSaves := context.WithCancel(context.Background())
	defer abandonSaves()
	inFlight := &saves{abandon: abandon}
	ctx, stop := context.WithCancel(context.WithValue(abandon, savesKey{}, inFlight))
	defer stop()

	done := make(chan error, 1)
	go func() { done <- work(ctx) }()
	select {
	case err := <-done:
		return err
	case <-s.signals:
	}

	// A wrapper such as timeout sends one signal twice: to the program, and to its group.
	time.Sleep(echoTime)
	for len(s.signals) > 0 {
		<-s.signals
	}
	fmt.Fprintln(s.stderr, "\ninterrupted: saving the best so far; press Ctrl-C again to leave at once")
	stop()
	select {
	case err := <-done:
		if err != nil && !errors.Is(err, errReported) && !errors.Is(err, context.Canceled) {
			fmt.Fprintf(s.stderr, "error: %v\n", err)
		}
	case <-s.signals:
		abandonSaves()
		inFlight.busy.Lock()
		defer inFlight.busy.Unlock()
		fmt.Fprintln(s.stderr, "\ninterrupted again: files that were not yet saved are as they were")
	}
	return errInterrupted
}

// saving runs save, which writes a file, so that no Ctrl-C cuts it off half
// way. ctx is the command's. The context that save gets outlives the first
// Ctrl-C and ends at the second.
func saving(ctx context.Context, save func(context.Context) error) error {
	inFlight := ctx.Value(savesKey{}).(*saves)
	inFlight.busy.RLock()
	defer inFlight.busy.RUnlock()
	if err := inFlight.abandon.Err(); err != nil {
		return err
	}
	return save(inFlight.abandon)
}
