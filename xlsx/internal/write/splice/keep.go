package splice

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"batchplan/xlsx/internal/archive"
)

// Keep is some worksheets that come along whole, with their formats, comments
// and drawings. They must have no Attachment.
type Keep struct {
	From  *archive.Archive  // the host, or the workbook that the changed host will replace
	Names map[string]string // the new name of each, by its old one
}

func (k Keep) sheets() []archive.Sheet {
	if len(k.Names) == 0 {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(k.From.Sheets), func(sheet archive.Sheet) bool { return k.Names[sheet.Name] == "" })
}

func (k Keep) newNames() []string {
	names := namesOf(k.sheets())
	for i, old := range names {
		names[i] = k.Names[old]
	}
	return names
}

// keeper rewrites the parts of kept sheets for the host.
type keeper struct {
	*donor
	names map[string]string // what each sheet that a formula may name is now called, in lower case

	// These are nil if the sheets come from the host, whose styles and texts stay where they are.
	styles *styleMap
	texts  [][]xml.Token
}

// bringKept puts the kept sheets in their places, and returns their defined names.
func (s *splicer) bringKept(fill filler) ([]archive.DefinedName, error) {
	if len(s.Keep.Names) == 0 {
		return nil, nil
	}
	k, err := s.newKeeper()
	if err != nil {
		return nil, err
	}
	for _, sheet := range s.Keep.sheets() {
		if err := fill(s.Keep.Names[sheet.Name], k.donor, sheet); err != nil {
			return nil, err
		}
	}
	var names []archive.DefinedName
	for _, name := range k.Names {
		if name.Sheet < 0 || name.Sheet >= len(k.Sheets) {
			continue
		}
		if kept := s.Keep.Names[k.Sheets[name.Sheet].Name]; kept != "" {
			name.Sheet, name.Formula = s.places[kept], redirect(name.Formula, k.move)
			names = append(names, name)
		}
	}
	return names, nil
}

func (s *splicer) newKeeper() (k *keeper, err error) {
	k = &keeper{names: map[string]string{}}
	if k.donor, err = newDonor(s.Keep.From); err != nil {
		return nil, err
	}
	k.transfer = k.rewrite
	for name := range s.places {
		k.names[strings.ToLower(name)] = name
	}
	for old, name := range s.Keep.Names {
		k.names[strings.ToLower(old)] = name
	}
	if s.Keep.From == s.host {
		return k, nil
	}
	// A thread needs the old workbook's list of people. Excel writes its words as a plain comment too.
	k.leaveOut = []string{"threadedComment"}
	if k.styles, err = s.styles.mapFrom(k.Archive); err != nil {
		return nil, err
	}
	return k, k.readTexts()
}

// move points a kept sheet's formulas and charts at the kept sheets, whose plan they show.
func (k *keeper) move(old span) (span, bool) {
	if old.external {
		return old, k.styles == nil // the list of linked workbooks stays behind
	}
	moved := span{first: k.names[strings.ToLower(old.first)], last: k.names[strings.ToLower(old.last)]}
	return moved, moved.first != "" && moved.last != ""
}

func (k *keeper) readTexts() error {
	parts, err := k.Related(k.WorkbookPart, "sharedStrings")
	if err != nil || len(parts) == 0 || k.File(parts[0]) == nil {
		return err
	}
	var item []xml.Token
	return k.eachToken(parts[0], func(token xml.Token) {
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "si" {
			item = nil
		} else if end, ok := token.(xml.EndElement); ok && end.Name.Local == "si" {
			k.texts, item = append(k.texts, item), nil
		} else {
			item = append(item, xml.CopyToken(token))
		}
	})
}

func (k *keeper) eachToken(part string, visit func(xml.Token)) error {
	return k.Stream(part, func(r io.Reader) error {
		d := xml.NewDecoder(r)
		d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // Stream has converted it
		for {
			token, err := d.RawToken()
			if errors.Is(err, io.EOF) {
				return nil
			} else if err != nil {
				return archive.Damaged(part, err)
			}
			visit(token)
		}
	})
}

// rewrite does its work at once, since it adds to the host's styles.
func (k *keeper) rewrite(name string) (part, error) {
	if kind := k.types.of(name); !strings.HasSuffix(kind, ".worksheet+xml") && !strings.HasSuffix(kind, ".chart+xml") {
		p := k.copied(name)
		p.verbatim = true
		return p, nil
	}
	w := &rewriter{keeper: k}
	w.out.WriteString(xml.Header)
	err := k.eachToken(name, w.token)
	return part{write: func(to io.Writer) error { return copyAll(to, &w.out) }}, err
}

// rewriter copies a worksheet or a chart token by token.
type rewriter struct {
	*keeper
	out     bytes.Buffer
	text    []byte // since the last tag
	skipped int    // the depth within an element that is left out
	shared  bool   // the current cell holds a shared text, which is to stand inline
}

func (w *rewriter) token(token xml.Token) {
	switch t := token.(type) {
	case xml.CharData:
		if w.skipped == 0 {
			w.text = append(w.text, t...)
		}
	case xml.StartElement:
		if w.skipped > 0 || t.Name.Local == "customSheetViews" { // they belong to views of the workbook
			w.skipped++
		} else if !w.shared || t.Name.Local != "v" {
			w.write(w.start(t))
		}
	case xml.EndElement:
		if w.skipped > 0 {
			w.skipped--
		} else {
			w.end(t)
		}
	}
}

// styleLists names the list that an attribute points into.
var styleLists = map[string]string{"s": "cellXfs", "style": "cellXfs", "dxfId": "dxfs"}

func (w *rewriter) start(e xml.StartElement) xml.StartElement {
	foreign, tag := w.styles != nil, e.Name.Local
	e.Attr = slices.DeleteFunc(e.Attr, func(a xml.Attr) bool {
		switch a.Name.Local {
		case "tabSelected", "codeName", "uid": // the sheet that takes its place has them
			return true
		case "cm", "vm": // they point into a part that stays behind
			return foreign && tag == "c"
		}
		return false
	})
	for i, a := range e.Attr {
		list := styleLists[a.Name.Local]
		switch id, err := strconv.Atoi(a.Value); {
		case a.Name.Local == "location":
			e.Attr[i].Value = redirect(a.Value, w.move)
		case !foreign:
		case tag == "c" && a.Name.Local == "t" && a.Value == "s":
			e.Attr[i].Value, w.shared = "inlineStr", true
		case a.Name.Local == "workbookViewId":
			e.Attr[i].Value = "0"
		case tag == "phoneticPr" && a.Name.Local == "fontId":
			e.Attr[i].Value = strconv.Itoa(w.styles.id("fonts", id))
		case err == nil && (list == "dxfs" || list != "" && (tag == "c" || tag == "row" || tag == "col")):
			e.Attr[i].Value = strconv.Itoa(w.styles.id(list, id))
		}
	}
	return e
}

func (w *rewriter) end(e xml.EndElement) {
	switch e.Name.Local {
	case "f", "formula", "formula1", "formula2":
		w.text = []byte(redirect(string(w.text), w.move))
	case "c":
		w.shared = false
	case "v":
		if w.shared {
			w.inline(e.Name.Space)
			return
		}
	}
	w.write(e)
}

// inline writes the shared text whose number has just been read.
func (w *rewriter) inline(prefix string) {
	i, err := strconv.Atoi(strings.TrimSpace(string(w.text)))
	if w.text = w.text[:0]; err != nil || i < 0 || i >= len(w.texts) {
		return
	}
	name := xml.Name{Space: prefix, Local: "is"}
	w.write(xml.StartElement{Name: name})
	for _, token := range w.texts[i] {
		switch t := token.(type) {
		case xml.CharData:
			w.text = append(w.text, t...)
		case xml.StartElement:
			t.Name.Space, t.Attr = prefix, slices.Clone(t.Attr)
			w.write(w.start(t))
		case xml.EndElement:
			t.Name.Space = prefix
			w.write(t)
		}
	}
	w.write(xml.EndElement{Name: name})
}

// write adds the text so far and a tag. An xml.Encoder would invent prefixes of its own.
func (w *rewriter) write(tag xml.Token) {
	if w.out.Len() > len(xml.Header) { // none may stand before the root
		_ = xml.EscapeText(&w.out, w.text) // a buffer takes all
	}
	w.text = w.text[:0]
	switch t := tag.(type) {
	case xml.StartElement:
		w.out.WriteString("<" + fullName(t.Name))
		for _, a := range t.Attr {
			w.out.WriteString(" " + fullName(a.Name) + `="`)
			_ = xml.EscapeText(&w.out, []byte(a.Value))
			w.out.WriteByte('"')
		}
	case xml.EndElement:
		w.out.WriteString("</" + fullName(t.Name))
	}
	w.out.WriteByte('>')
}

func fullName(name xml.Name) string { return strings.TrimPrefix(name.Space+":"+name.Local, ":") }
