package page

import (
	"bytes"
	_ "embed"
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
	"strings"
	"text/template"

	"github.com/xuri/excelize/v2"
)

// Chart draws cells of its own sheet, as stacked horizontal bars or as lines.
type Chart struct {
	Title       string // may be empty
	Description string // for screen readers
	Place       Range
	Lines       bool
	NoLegend    bool

	Categories    Range
	CategoryTitle string
	Series        []Series
	Marks         []Series // a second stack of bars, drawn over the first; it needs an Axis.Max
	Axis          Axis
}

// Series is one colour of a chart. Bars without a colour are invisible, and
// push the others along.
type Series struct {
	Name, Values Range
	Color        Color
	Labelled     bool // its name stands on its first bar
}

// Axis is the scale of the values.
type Axis struct {
	Title, Format string
	Max, Step     float64 // zero leaves them to Excel
	Unlabelled    bool
	Logarithmic   bool
}

//go:embed chart.xml.tmpl
var chartTemplates string

// excelize can neither cache a chart's data, without which previews show it
// empty, nor label one series alone. So it only links the parts of a chart,
// and their content comes from these templates.
var charts = template.Must(template.New("").Funcs(template.FuncMap{
	"escape":  escape,
	"decimal": func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) },
	"plus":    func(a, b int) int { return a + b },
	"before":  func(n int) int { return n - 1 },
}).Parse(chartTemplates))

func escape(text string) (string, error) {
	var b strings.Builder
	err := xml.EscapeText(&b, []byte(text))
	return b.String(), err
}

func (r *renderer) chart(s *Sheet) error {
	if s.Chart == nil {
		return nil
	}
	if err := r.file.AddChart(s.Name, "A1", &excelize.Chart{Type: excelize.Bar}); err != nil {
		return err
	}
	r.charts++
	for _, part := range []string{"chart", "drawing"} {
		var b bytes.Buffer
		if err := charts.ExecuteTemplate(&b, part, chartView{s.Chart, s}); err != nil {
			return err
		}
		r.own[fmt.Sprintf("xl/%[1]ss/%[1]s%d.xml", part, r.charts)] = bytes.ReplaceAll(b.Bytes(), []byte("\n"), nil)
	}
	return nil
}

// chartView is what the templates see.
type chartView struct {
	*Chart
	sheet *Sheet
}

// stack is some series that are stacked along one pair of axes.
type stack struct {
	chartView
	Series      []Series
	First, Axes int // the number of its first series, and of its first axis
	Gap         int // between bars, in percent of one
}

// Stacks returns the bars, and the marks if there are any.
func (v chartView) Stacks() []stack {
	stacks := []stack{{v, v.Series, 0, 1001, 35}}
	if len(v.Marks) > 0 {
		stacks = append(stacks, stack{v, v.Marks, len(v.Series), 1003, 10})
	}
	return stacks
}

// cached is a reference and what its cells hold.
type cached struct {
	Ref    string
	Values []string // empty for a blank
}

// Cache returns the cells of a range in one column.
func (v chartView) Cache(r Range) cached {
	c := cached{Ref: r.On(v.sheet.Name)}
	for row := r.Top; row <= r.Bottom; row++ {
		cell := v.sheet.At(r.Left, row)
		if cell.kind == number {
			c.Values = append(c.Values, strconv.FormatFloat(cell.number, 'g', 15, 64))
		} else {
			c.Values = append(c.Values, cell.text)
		}
	}
	return c
}

// Min returns where the scale begins: for a logarithmic one, the power of ten
// below its values, which LibreOffice would cut off at 1.
func (v chartView) Min() float64 {
	if !v.Axis.Logarithmic {
		return 0
	}
	least := math.Inf(1)
	for _, series := range v.Series {
		for row := series.Values.Top; row <= series.Values.Bottom; row++ {
			if x := v.sheet.At(series.Values.Left, row).number; x > 0 {
				least = min(least, x)
			}
		}
	}
	if math.IsInf(least, 1) {
		return 1
	}
	return math.Pow10(int(math.Floor(math.Log10(least))))
}

// Ink and Grid are the colours of a chart's text and lines.
func (chartView) Ink() Color  { return Black }
func (chartView) Grid() Color { return Line }
