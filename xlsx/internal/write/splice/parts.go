package splice

import (
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"batchplan/xlsx/internal/archive"
)

const relationshipsNamespace = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

// part is one that the splice writes, and does not copy.
type part struct {
	name  string
	write func(io.Writer) error
}

// partSet holds part names, in which letter case does not count.
type partSet map[string]bool

func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

func (p partSet) add(name string)      { p[partKey(name)] = true }
func (p partSet) has(name string) bool { return p[partKey(name)] }

// reach adds a part and all that it leads to, stopping at those in p already.
func (p partSet) reach(a *archive.Archive, part string) error {
	if p.has(part) {
		return nil
	}
	p.add(part)
	p.add(archive.RelationshipsPart(part))
	links, err := a.Relationships(part)
	for _, link := range links {
		if err == nil && !link.External {
			err = p.reach(a, link.Part)
		}
	}
	return err
}

// onlyThrough returns some parts together with all that only they lead to.
func onlyThrough(a *archive.Archive, parts []string) (partSet, error) {
	others := partSet{}
	for _, part := range parts {
		others.add(part)
	}
	if err := others.reach(a, ""); err != nil {
		return nil, err
	}
	for _, part := range parts {
		delete(others, partKey(part))
	}
	all := partSet{}
	for name := range others {
		all[name] = true
	}
	for _, part := range parts {
		if err := all.reach(a, part); err != nil {
			return nil, err
		}
	}
	for name := range others {
		delete(all, name)
	}
	return all, nil
}

// dropOldParts takes out the sheets that are replaced or removed, with their charts.
func (s *splicer) dropOldParts() (err error) {
	var old []string
	for _, sheet := range s.host.Sheets {
		if sheet.Part != "" && (s.guestIndex(sheet.Name) >= 0 || slices.Contains(s.Remove, sheet.Name)) {
			old = append(old, sheet.Part)
		}
	}
	links, err := s.host.Relationships(s.host.WorkbookPart)
	if err != nil {
		return err
	}
	// The calculation chain lists formula cells, and Excel offers to repair a
	// file where one is gone. It rebuilds a chain that is missing.
	for _, link := range links {
		if link.Kind() == "calcChain" && len(old) > 0 {
			old = append(old, link.Part)
		}
	}
	if s.dropped, err = onlyThrough(s.host, old); err != nil {
		return err
	}
	for _, link := range links {
		if !link.External && s.dropped.has(link.Part) {
			removeIf(s.links.Root(), func(e *etree.Element) bool { return e.SelectAttrValue("Id", "") == link.ID })
		}
	}
	removeIf(s.types.Root(), func(e *etree.Element) bool { return s.dropped.has(e.SelectAttrValue("PartName", "")) })
	return s.noteUsedNames()
}

// noteUsedNames counts in the names that are only spoken of: a part of ours
// must not become the target of somebody's broken link.
func (s *splicer) noteUsedNames() error {
	s.used = partSet{}
	err := s.used.reach(s.host, "")
	for _, f := range s.host.Files {
		s.used.add(f.Name)
	}
	for _, e := range s.types.Root().SelectElements("Override") {
		s.used.add(e.SelectAttrValue("PartName", ""))
	}
	for name := range s.dropped {
		delete(s.used, name)
	}
	return err
}

// newPart declares a part with the lowest free number in a name like that of a guest's part.
func (s *splicer) newPart(like, contentType string) string {
	stem := strings.TrimRight(strings.TrimSuffix(like, ".xml"), "0123456789")
	name := like
	for n := 1; s.used.has(name) || s.used.has(archive.RelationshipsPart(name)); n++ {
		name = stem + strconv.Itoa(n) + ".xml"
	}
	s.used.add(name)
	add(s.types.Root(), "Override", "PartName", "/"+name, "ContentType", contentType)
	return name
}

// bring copies a part of the guest, and all that it leads to, and returns its new name.
func (s *splicer) bring(guestPart string, guestTypes *etree.Document, transfer func(io.Writer, io.Reader) error) (string, error) {
	name := s.newPart(guestPart, contentType(guestTypes, guestPart))
	s.written = append(s.written, part{name, func(w io.Writer) error {
		return s.Guest.Stream(guestPart, func(r io.Reader) error { return transfer(w, r) })
	}})
	links, err := s.Guest.Relationships(guestPart)
	if err != nil || len(links) == 0 {
		return name, err
	}
	list, err := parse(s.Guest, archive.RelationshipsPart(guestPart))
	if err != nil {
		return "", err
	}
	for i, e := range list.Root().ChildElements() {
		if links[i].External {
			continue
		}
		target, err := s.bring(links[i].Part, guestTypes, copyAll)
		if err != nil {
			return "", err
		}
		e.CreateAttr("Target", path.Join(path.Dir(links[i].Target), path.Base(target)))
	}
	s.rewrite(archive.RelationshipsPart(name), list)
	if contentType(s.types, archive.RelationshipsPart(name)) == "" {
		root := s.types.Root()
		root.InsertChildAt(0, add(root, "Default", "Extension", "rels", "ContentType", "application/vnd.openxmlformats-package.relationships+xml"))
	}
	return name, nil
}

func copyAll(w io.Writer, r io.Reader) error {
	_, err := io.Copy(w, r)
	return err
}

// rewrite has a document written as a part, in place of any that has the name.
func (s *splicer) rewrite(name string, doc *etree.Document) {
	s.dropped.add(name)
	s.written = append(s.written, part{name, func(w io.Writer) error { return serialize(w, doc) }})
}

// link adds a relationship from the workbook to a part, and returns its id.
func (s *splicer) link(kind, part string) string {
	taken := map[string]bool{}
	for _, e := range s.links.Root().ChildElements() {
		taken[e.SelectAttrValue("Id", "")] = true
	}
	n := 1
	for taken["rId"+strconv.Itoa(n)] {
		n++
	}
	target, relative := strings.CutPrefix(part, path.Dir(s.host.WorkbookPart)+"/")
	if !relative {
		target = "/" + part
	}
	id := "rId" + strconv.Itoa(n)
	add(s.links.Root(), "Relationship", "Id", id, "Type", relationshipsNamespace+"/"+kind, "Target", target)
	return id
}

func contentType(types *etree.Document, part string) string {
	found := ""
	for _, e := range types.Root().ChildElements() {
		if partKey(e.SelectAttrValue("PartName", "")) == partKey(part) {
			return e.SelectAttrValue("ContentType", "")
		}
		if strings.EqualFold("."+e.SelectAttrValue("Extension", ""), path.Ext(part)) {
			found = e.SelectAttrValue("ContentType", "")
		}
	}
	return found
}
