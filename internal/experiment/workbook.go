package experiment

import (
	"fmt"

	"batchplan/xlsx"
)

// Tables returns a sheet for each class, with a chart of the mean times.
func (r Results) Tables() []xlsx.Table {
	columns := []xlsx.Column{{Header: "n / K"}, {Header: "n"}, {Header: "K"}, {Header: "Books"}}
	for _, method := range r.Design.Methods {
		columns = append(columns, xlsx.Column{Header: labels[method] + " solved"})
	}
	chart := &xlsx.LineChart{Title: "Mean time for a book", AxisTitle: "Milliseconds", Logarithmic: true}
	for _, method := range r.Design.Methods {
		chart.Y = append(chart.Y, len(columns))
		columns = append(columns, xlsx.Column{Header: labels[method] + " ms", Format: "#,##0.000"})
	}
	if r.hasHeuristic() {
		columns = append(columns, xlsx.Column{Header: "HA mean error", Format: "0.00%"}, xlsx.Column{Header: "HA worst error", Format: "0.00%"})
	}

	var tables []xlsx.Table
	for _, class := range r.Classes() {
		table := xlsx.Table{
			Name: "Class " + class.Name, Title: class.title(), Columns: columns, Chart: chart,
			Notes: append([]string{r.shares(class)}, r.notes()...),
		}
		for _, row := range class.Rows {
			table.Rows = append(table.Rows, r.cells(row))
		}
		tables = append(tables, table)
	}
	return tables
}

func (r Results) cells(row Row) []xlsx.Cell {
	count := func(n int) xlsx.Cell { return xlsx.NumberCell(float64(n)) }
	cells := []xlsx.Cell{xlsx.TextCell(fmt.Sprintf("%d / %d", row.Orders, row.Customers)), count(row.Orders), count(row.Customers), count(row.Books)}
	for _, method := range r.Design.Methods {
		cells = append(cells, count(row.Solved[method]))
	}
	for _, method := range r.Design.Methods {
		cells = append(cells, xlsx.NumberCell(row.MeanMilliseconds(method)))
	}
	if mean, worst, known := row.HeuristicError(); known {
		cells = append(cells, xlsx.NumberCell(mean), xlsx.NumberCell(worst))
	}
	return cells
}
