package splice

import (
	"archive/zip"
	"bytes"
	"cmp"
	"compress/flate"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"runtime"
	"strings"

	"golang.org/x/sync/errgroup"

	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/tags"
)

// pack writes the zip. Parts keep their places, since programs that tell a
// file's kind look at the first ones.
func (s *splicer) pack(ctx context.Context) ([]byte, error) {
	var data bytes.Buffer
	z := zip.NewWriter(&data)
	pending := map[string]part{}
	for _, p := range s.written {
		pending[partKey(p.name)] = p
	}
	usual, _ := flate.NewWriter(nil, usualLevel) // only a bad level is an error
	fast, _ := flate.NewWriter(nil, flate.BestSpeed)
	packer := usual
	z.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
		packer.Reset(w)
		return packer, nil
	})
	write := func(name string) error {
		p, ok := pending[partKey(name)]
		if !ok {
			return nil
		}
		delete(pending, partKey(name))
		if packer = usual; p.verbatim && s.host.File(name) != nil && s.host.File(name).UncompressedSize64 > largePart {
			packer = fast
		}
		w, err := z.Create(p.name)
		if err != nil {
			return err
		}
		return p.write(watchedWriter{w, ctx.Err})
	}
	for _, f := range s.host.Files {
		err := write(f.Name)
		if err == nil && s.copies(f) {
			err = copyRaw(z, f)
		}
		if err != nil {
			return nil, err
		}
	}
	for _, p := range s.written {
		if err := write(p.name); err != nil {
			return nil, err
		}
	}
	err := z.Close()
	return data.Bytes(), err
}

const (
	usualLevel = 5        // as in archive/zip
	largePart  = 16 << 20 // from here on, packing a sheet of the planner's again at that level takes seconds
)

// copies reports whether an entry of the host's zip goes into the new one as it is. Folders are no parts.
func (s *splicer) copies(f *zip.File) bool {
	return !s.dropped.has(f.Name) && !strings.HasSuffix(f.Name, "/")
}

func copyRaw(z *zip.Writer, f *zip.File) error {
	const sizesFollow, plainDeflate = 0x8, 20
	header := f.FileHeader
	// The extra field may hold offsets into the old file.
	header.Extra, header.Flags, header.ReaderVersion = nil, header.Flags&^sizesFollow, plainDeflate
	r, err := f.OpenRaw()
	if err != nil {
		return archive.Damaged(f.Name, err)
	}
	w, err := z.CreateRaw(&header)
	if err != nil {
		return err
	}
	return copyAll(w, r)
}

// watchedWriter fails as soon as stop does.
type watchedWriter struct {
	w    io.Writer
	stop func() error
}

func (w watchedWriter) Write(p []byte) (int, error) {
	if err := w.stop(); err != nil {
		return 0, err
	}
	return w.w.Write(p)
}

// verify opens the new file as a reader would. It must list the right sheets,
// hold the copied parts unchanged, and the written ones well-formed.
func (s *splicer) verify(ctx context.Context, data []byte) error {
	fresh, err := archive.Open(data)
	if err != nil {
		return err
	}
	places := map[string]int{}
	for i, sheet := range fresh.Sheets {
		places[sheet.Name] = i
	}
	if len(places) != len(fresh.Sheets) || !maps.Equal(places, s.places) {
		return errors.New("it lists other sheets than it should")
	}
	for _, old := range s.host.Sheets {
		at, listed := places[old.Name]
		if !s.goes(old.Name) && (!listed || fresh.Sheets[at].Part != old.Part || s.host.File(old.Part) != nil && fresh.File(old.Part) == nil) {
			return fmt.Errorf("sheet %q is lost", old.Name)
		}
	}
	for _, f := range s.host.Files {
		if s.copies(f) && !sameBytes(s.host.File(f.Name), fresh.File(f.Name)) {
			return fmt.Errorf("%s has changed", f.Name)
		}
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, p := range s.written {
		if p.verbatim {
			continue
		}
		group.Go(func() error {
			if err := fresh.Stream(p.name, func(r io.Reader) error { return wellFormed(ctx, r) }); err != nil {
				return fmt.Errorf("%s: %w", p.name, err)
			}
			return nil
		})
	}
	return group.Wait()
}

func sameBytes(old, fresh *zip.File) bool {
	raw := func(f *zip.File) []byte {
		r, err := f.OpenRaw()
		if err != nil {
			return nil
		}
		data, _ := io.ReadAll(r) // from memory; a short read shows as a difference
		return data
	}
	return fresh != nil && old.CRC32 == fresh.CRC32 && old.Method == fresh.Method && bytes.Equal(raw(old), raw(fresh))
}

func wellFormed(ctx context.Context, r io.Reader) error {
	const tagsBetweenLooks = 1 << 12
	s := tags.NewScanner(r)
	for n := 1; s.Next(); n++ {
		if n%tagsBetweenLooks == 0 && ctx.Err() != nil {
			break
		}
	}
	return cmp.Or(s.Err(), ctx.Err())
}
