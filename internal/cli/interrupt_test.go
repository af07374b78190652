package cli

import (
	"context"
	"errors"
	"io"
	"os"
	"testing"
	"time"
)

func TestTheFirstInterruptStopsTheWorkButNotItsSaving(t *testing.T) {
	signals := make(chan os.Signal, 2)
	saved := false
	err := system{stderr: io.Discard, signals: signals}.interruptibly(func(ctx context.Context) error {
		signals <- os.Interrupt
		signals <- os.Interrupt // its echo
		<-ctx.Done()
		return saving(ctx, func(ctx context.Context) error {
			saved = ctx.Err() == nil
			return nil
		})
	})
	if !errors.Is(err, errInterrupted) || !saved {
		t.Errorf("got %v, saved: %t", err, saved)
	}
}

func TestTheSecondInterruptWaitsOnlyForTheCleaningUp(t *testing.T) {
	signals := make(chan os.Signal, 2)
	stuck, lateSave := make(chan struct{}), make(chan error)
	cleaned := false
	err := system{stderr: io.Discard, signals: signals}.interruptibly(func(ctx context.Context) error {
		signals <- os.Interrupt
		<-ctx.Done()
		_ = saving(ctx, func(ctx context.Context) error {
			signals <- os.Interrupt
			<-ctx.Done()
			time.Sleep(20 * time.Millisecond)
			cleaned = true
			return ctx.Err()
		})
		<-stuck
		lateSave <- saving(ctx, func(context.Context) error { return nil })
		return nil
	})
	if !errors.Is(err, errInterrupted) || !cleaned {
		t.Errorf("got %v, cleaned up: %t", err, cleaned)
	}
	close(stuck)
	if err := <-lateSave; !errors.Is(err, context.Canceled) {
		t.Errorf("a save began after the second interrupt: %v", err)
	}
}
