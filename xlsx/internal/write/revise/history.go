package revise

import (
	"path/filepath"
	"slices"

	"batchplan/xlsx/internal/archive"
	"batchplan/xlsx/internal/marker"
	"batchplan/xlsx/internal/source"
	"batchplan/xlsx/internal/write/earlier"
	"batchplan/xlsx/internal/write/edits"
)

// File is a workbook that may hold results.
type File struct {
	*edits.File
	Path string
	Data []byte

	results *earlier.Results
}

// Open returns the workbook whose bytes are data.
func Open(path string, data []byte) (*File, error) {
	a, err := archive.Open(data)
	if err != nil {
		return nil, err
	}
	return &File{File: edits.Of(a), Path: path, Data: data}, nil
}

// Results returns the plans and the notes in the file.
func (f *File) Results() (_ *earlier.Results, err error) {
	if f.results == nil {
		f.results, err = earlier.Read(f.Archive, f.Data, f.Marks)
	}
	return f.results, err
}

// History is the workbooks that a run follows on from. Any two may be the same.
type History struct {
	Host     *File // the one that gets the results
	Replaced *File // the one at the output's path, or nil
	Previous *File // the one that was named as holding the earlier plans, or nil
}

// Earlier is the plan that an order sheet had, and where it was found.
type Earlier struct {
	*earlier.Plan
	In *File
}

// files returns each file once, the one that is replaced first.
func (h History) files() (files []*File) {
	for _, f := range []*File{h.Replaced, h.Previous, h.Host} {
		if f != nil && !slices.Contains(files, f) {
			files = append(files, f)
		}
	}
	return files
}

// Earlier returns the earlier plan of each sheet that has one, by the sheet's name.
func (h History) Earlier(sheets []*source.Sheet) (map[string]Earlier, error) {
	files := h.files()
	if h.Previous != nil {
		files = []*File{h.Previous}
	}
	found := map[string]Earlier{}
	for _, f := range slices.Backward(files) {
		plans, err := h.pair(f, sheets)
		if err != nil {
			return nil, err
		}
		for name, plan := range plans {
			if plan.Tab != "" {
				found[name] = Earlier{plan, f}
			}
		}
	}
	return found, nil
}

// pair gives each sheet the plan of its name. An export may name its sheet anew
// each week, so a sheet without one takes the spare plan that has most of its
// orders, or the only spare plan if it is the only such sheet.
func (h History) pair(f *File, sheets []*source.Sheet) (map[string]*earlier.Plan, error) {
	results, err := f.Results()
	if err != nil {
		return nil, err
	}
	spare := map[string]*earlier.Plan{}
	for _, plan := range results.Plans {
		spare[plan.Key] = plan
	}
	pairs := map[string]*earlier.Plan{}
	var without []*source.Sheet
	for _, sheet := range sheets {
		if key := marker.Key(sheet.Name); spare[key] != nil {
			pairs[sheet.Name] = spare[key]
			delete(spare, key)
		} else {
			without = append(without, sheet)
		}
	}
	for _, sheet := range h.Host.Sheets {
		if f != h.Previous && !sheet.Hidden() { // its plan is its own, though this run makes none
			delete(spare, marker.Key(sheet.Name))
		}
	}
	holders := map[[2]string][]*earlier.Plan{} // of each order, by its id and its customer
	for _, plan := range results.Plans {
		if spare[plan.Key] != nil && len(without) == 1 && len(spare) == 1 {
			pairs[without[0].Name] = plan
			return pairs, nil
		}
		for i := 0; spare[plan.Key] != nil && i < len(plan.Orders); i++ {
			order := [2]string{plan.Orders[i].ID, plan.Orders[i].Customer}
			if known := holders[order]; len(known) == 0 || known[len(known)-1] != plan {
				holders[order] = append(known, plan)
			}
		}
	}
	for _, sheet := range without {
		var best *earlier.Plan
		shared := map[*earlier.Plan]int{}
		for _, o := range sheet.Book.Orders {
			for _, plan := range holders[[2]string{o.ID, sheet.Book.Customers[o.Customer].Name}] {
				if shared[plan]++; spare[plan.Key] != nil && shared[plan] > shared[best] {
					best = plan
				}
			}
		}
		if best != nil {
			pairs[sheet.Name] = best
			delete(spare, best.Key)
		}
	}
	return pairs, nil
}

// nameOf returns what to call the file of an earlier plan; nothing for the one that is replaced.
func (h History) nameOf(f *File) string {
	if f == h.Replaced {
		return ""
	}
	return filepath.Base(f.Path)
}
