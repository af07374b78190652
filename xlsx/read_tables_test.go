package xlsx_test

import (
	"strings"
	"testing"

	"batchplan/xlsx"
)

func TestFindsTheTable(t *testing.T) {
	checkForms(t, []form{
		{name: "clean", book: clean},
		{name: "titles", book: around("Open orders\nPrinted | #2026-02-27\n\n", "", "") + "merge A1:E1\n" + others},
		{name: "title made of field names", book: around("Customer: | all | Due: | March | Hours: | 40\nPrinted | #2026-02-27\n\n", "", "") + others},
		{name: "title right above", book: around("Orders\n", "", "") + others},
		{name: "margins", book: "== Orders\n\n\n||" + heads + "||" + row1 + "||" + row2 + "||" + row3 + others},
		{name: "blank rows", book: around("", "\n\n' \n", "") + others},
		{name: "repeated headers", book: around("", "\nPage 2\n"+strings.ToUpper(heads), "") + others},
		{name: "group headings", book: around("", "Week 11\n", "") + others},
		{name: "footer", book: around("", "", "\n*** End of report, 3 records ***\n") + others},
		{name: "total", book: around("", "", "Total | | 3.75 | | 4673.25\n") + others},
		{name: "total under customer", book: around("", "", " | Gesamt: | 3.75\n") + others},
		{name: "total with a count", book: around("", "", "3 | Total | 3.75\n") + others},
		{name: "total under due", book: around("", "", " | | | Total | 4673.25\n") + others},
		{name: "total without a label", book: around("", "", " | | 3.75 | | 4673.25\n") + others},
		{name: "total by formula", book: around("", "", "All | | =SUM(C2:C4) is 3.75 | =MAX(D2:D4) is #2026-03-13\n") + others},
		{name: "total on top", book: "== Orders\n" + heads + " | | =SUBTOTAL(9,C3:C5) is 3.75\n" + rows + others},
		{name: "subtotals", book: around("", " | Acme Total | 1.5 | | 2480.75\nSubtotal | Acme | 1.5\n* | | 1.5\n", "Grand total | | 3.75\n") + others},
		{name: "summary below", book: around("", "", "\nCapacity | | 40\nLoad | 0.09 as 0%\n") + others,
			warnings: []string{"cell A6: the row is not a whole order, and is passed over (also in A7)"}},
		{name: "sums per customer below", book: around("", "", "\n | Customer | Hours\n | Acme | 1.75\n | Bölk | 2\n") + others,
			warnings: []string{"the table in B6:C8 has other headers"}},
		{name: "an id alone", book: around("", "", "A4\n") + others, warnings: []string{"cell A5: the row is not a whole order"}},
		{name: "formulas waiting for orders", book: around("", "", "=\"A\"&ROW() is A5 | | =F5*G5 is 0 | =\"\" is ' | =VLOOKUP(B5,X,2) is #N/A\n=R!A6 is 0 | =R!B6 is 0 | =R!C6 is 0 | =R!D6 is 0 as d/m/y\n") + others},
		{name: "row of explanations", book: "== Orders\n" + heads + "Any id | From the list | How long it takes | When it is wanted | What it costs\n" + rows + others},
		{name: "row of technical names", book: "== Orders\n" + heads + "AUFNR | KUNNR | VGW02 | GLTRP | ZPEN\n" + rows + others, warnings: []string{"cell A2: the row is not a whole order"}},
		{name: "ruled lines", book: around("", "--- | --- | --- | --- | ---\n___ | ___ | ___ | ___ | ___\n", "") + others},
		{name: "settings above", book: around("Start: 2 March 2026\nTime unit | hours | Working days | Mon-Fri\nLate orders | 5\n\n", "", "") + customerSheet + "== Settings\nWorking days | Sat\n"},
		{name: "labels of a report", book: around("Start | #2026-01-01 | End | #2026-03-31\nWorking days | 22\n\n", "", "") + others,
			warnings: []string{`cell B2: Working days "22" is not a list of days, and is passed over`}},
		{name: "columns in another order, with gaps", book: `== Orders
Due | | Late penalty | Product | Customer | | | Order | Processing time
#2026-03-03 | | 2480.75 | Hours | Acme | | | A1 | 1.5
#2026-03-04 | | 992.5 | Due | Bölk | | | A2 | 2
#2026-03-13 | | 1200 | Client | Acme | | | A3 | 0.25
` + others},
		{name: "merged customer", book: "== Orders\n" + heads + row1 + "A2 | Bölk | 2 | #2026-03-04 | 992.5\n | | | | \n" + row3 +
			"merge A3:A4\nmerge B3:B4\nmerge C3:C4\nmerge D3:D4\nmerge E3:E4\n" + others},
		{name: "headers merged over two rows", book: headed("Order | Customer | Processing time | Due | Late penalty\n") + "merge A1:A2\nmerge B1:B2\nmerge C1:C2\n" + others},
		{name: "headers split over two rows", book: headed(" | | Processing | Due | Late\nOrder | Customer | time | date | penalty") + others},
		{name: "group headers", book: headed("Order data | | Planning\nOrder | Customer | Processing time | Due | Late penalty") + "merge A1:B1\nmerge C1:E1\n" + others},
		{name: "row of units", book: `== Orders
Order | Customer | Run time | Due | Late penalty
 | | (min) | dd/mm/yyyy | €
A1 | Acme | 90 | #2026-03-03 | 2480.75
A2 | Bölk | 120 | #2026-03-04 | 992.5
A3 | Acme | 15 | #2026-03-13 | 1200
` + others},
		{name: "unit in a group header", book: `== Orders
Order | Customer | Times (min) | | Due | Late penalty | Delivery cost
 | | Setup | Run
A1 | Acme | 30 | 90 | #2026-03-03 | 2480.75 | 80
A2 | Bölk | 15 | 120 | #2026-03-04 | 992.5 | 120.5
A3 | Acme | 30 | 15 | #2026-03-13 | 1200 | 80
merge C1:D1
` + settingsSheet},
		{name: "hidden row", book: "== Orders\n" + heads + row1 + "~" + row2 + row3 + others, warnings: []string{"row 3 is hidden or filtered out, and is planned"}},
		{name: "one machine", book: with(5, "Machine", "M1", "M1", "") + others},
		{name: "other sheets", book: "== Notes\nCall the customer about the due date\n== Old hidden\n" + heads + row1 + "== Stock\nOrder | Customer | Amount\nA1 | Acme | 5\n" + clean},
		{name: "nearly orders", book: clean + "== Invoices\nOrder | Customer | Due date | Amount\nA1 | Acme | #2026-03-03 | 5\n",
			warnings: []string{`sheet "Invoices" … lacks "Processing time" and "Late penalty"`}},
		{name: "an empty week", book: clean + "== Week 2\n" + heads, warnings: []string{`sheet "Week 2", cell A1: there are no orders`}},
		{name: "hidden sheet by name", book: "== Old hidden\n" + heads + rows + "== New\n" + heads + row1 + others, opt: xlsx.ReadOptions{Sheets: []string{"old"}}},
	})
}

func TestFindsTheCustomers(t *testing.T) {
	beside := func(gap string, right ...string) string {
		lines := strings.Split(heads+rows, "\n")
		for i, cells := range right {
			lines[i] += gap + cells
		}
		return "== Orders\n" + strings.Join(lines, "\n")
	}
	const wrong = "== Customers\nCustomer | Setup time | Delivery cost\nAcme | 9 | 9\nBölk | 9 | 9\n"
	table := strings.Split(strings.TrimSpace(customerTable), "\n")
	checkForms(t, []form{
		{name: "beside", book: beside("| |", table...) + settingsSheet},
		{name: "touching", book: beside("|", table...) + settingsSheet},
		{name: "beside and lower", book: beside("| |", append([]string{"Rates"}, table...)...) + settingsSheet},
		{name: "beside, by name", book: beside("| |", "Name | Changeover | Freight", table[1], table[2]) + settingsSheet},
		{name: "to the left", book: "== Orders\n" + table[0] + "| |" + heads + table[1] + "| |" + row1 + table[2] + "| |" + row2 + "| | | |" + row3 + settingsSheet},
		{name: "below", book: orderSheet + "\nCustomers\n" + customerTable + settingsSheet},
		{name: "right below", book: orderSheet + customerTable + settingsSheet},
		{name: "above", book: around(customerTable+"\n", "", "") + settingsSheet},
		{name: "the sheet's own win", book: orderSheet + "\n" + customerTable + wrong + settingsSheet},
		{name: "some own, some shared", book: orderSheet + "\nCustomer | Delivery cost\nAcme | 80\n" + strings.Replace(others, "80", "9", 1)},
		{name: "in the order rows", book: beside("|", "Setup time | Delivery cost", "0.5 | 80", "0.25 | 120.5", "30 min | '80") + wrong + settingsSheet},
		{name: "in the first order row only", book: beside("|", "Changeover | Freight", "0.5 | 80", "0.25 | 120.5") + settingsSheet},
		{name: "freight per order beside a table", book: with(5, "Freight", "1", "2", "3") + others},
		{name: "a carrier's name", book: with(5, "Shipping", "Post", "Truck", "Post") + others},
		{name: "on a sheet of any name", book: orderSheet + "== Master data\nRates 2026\n\n" + customerTable + settingsSheet},
		{name: "on a hidden sheet", book: orderSheet + "== Customers hidden\n" + customerTable + strings.Replace(settingsSheet, "Settings", "Settings hidden", 1)},
		{name: "not from an old copy", book: "== Customers (old)\n" + strings.TrimPrefix(wrong, "== Customers\n") + clean},
		{name: "on another order sheet", book: orderSheet + "== Week 2\n" + heads + row1 + "\n" + customerTable + settingsSheet},
		{name: "on the Settings sheet", book: orderSheet + settingsSheet + "\n" + customerTable},
		{name: "with columns that orders have too", book: orderSheet + "== Customers\nCustomer | Setup time | Delivery cost | Orders | Deadline | Penalty\n" + customerRows + settingsSheet},
		{name: "with codes and names", book: orderSheet + "== Customers\nCustomer | Name | Setup time | Delivery cost\n10 | Acme | 0.5 | 80\n11 | Bölk | 0.25 | 120.5\n" + settingsSheet},
		{name: "orders with codes and names", book: with(5, "Customer no.", "10", "11", "10") + others},
		{name: "with idle, broken and repeated rows", book: orderSheet + customerSheet + "\nIdle | soon\nACME | 30 min | 80\nTotal | 1 | 280.5\n" + settingsSheet},
		{name: "in any case, spacing and form", book: with(1, "Customer", "' ACME\u00a0", "bo\u0308lk\u200b", "Ａｃ ｍｅ") + others},
		{name: "by default", book: orderSheet + "== Customers\nCustomer | Setup time | Delivery cost\nAcme\n" + table[2] + "\n" + settingsSheet + "Default setup time | 30 min\nDefault delivery cost | 1\n",
			opt: xlsx.ReadOptions{DeliveryCost: "80"}},
	})
}

func TestKnowsHeaders(t *testing.T) {
	var forms []form
	for _, headers := range [][2]string{
		{`ORDER | customer  | Processing\ntime | due: | Late_Penalty*`, "CUSTOMER | Set-up time | DeliveryCost"},
		{"Job # | Client | Run time | Needed on | Penalty ($)", "Client | Changeover | Freight"},
		{"Order No. | Customer Name | Hours | Required date | Late fee", "Name | Setup (h) | Shipping cost per trip"},
		{"Prod. Order | Sold-to party | Est. run time [h] | Deadline | Penalty if late", "Account | Setup hrs | Cost per delivery"},
		{"OrderID | CustomerID | ProcTimeHrs | DueDate | penalty_eur", "customer_id | setup_time_h | delivery_cost"},
		{"Auftragsnr. | Kunde | Bearbeitungszeit (Std.) | Liefertermin | Vertragsstrafe", "Kunde | Ruestzeit in h | Frachtkosten"},
		{"N° de commande | Client | Durée (heures) | Date d’échéance | Pénalité de retard", "Client | Temps de réglage | Frais de livraison"},
		{"Pedido | Cliente | Tiempo de proceso | Fecha de entrega | Penalización", "Cliente | Tiempo de preparación | Coste de envío"},
		{"Ordine | Cliente | Tempo di lavorazione (ore) | Scadenza | Penale", "Cliente | Attrezzaggio | Costo di consegna"},
		{"Ordernummer | Klant | Bewerkingstijd (uur) | Leverdatum | Boete", "Klant | Omsteltijd | Verzendkosten"},
		{"Encomenda | Cliente | Tempo de processamento | Prazo | Multa por atraso", "Cliente | Tempo de preparação | Frete"},
		{"订单号 | 客户 | 加工时间（小时） | 交货日期 | 违约金（元）", "客户名称 | 换型时间 | 运费"},
		{"Auftrag / Order | Kunde / Customer | Laufzeit / Run time | Termin / Due date | Strafe / Penalty", "客户 Customer | Setup time | Delivery cost"},
	} {
		forms = append(forms, form{name: headers[0], book: headed(headers[0]) + "== Customers\n" + headers[1] + "\n" + customerRows + settingsSheet})
	}
	early := []string{"#2026-03-02", "#2026-03-02", "#2026-03-02"}
	two := strings.Replace(with(5, append([]string{"Deadline"}, early...)...), " Due ", "Needed on", 1)
	checkForms(t, append(forms,
		form{name: "exact beats synonym", book: with(5, append([]string{"Due date"}, early...)...) + others},
		form{name: "the date of ordering", book: strings.Replace(with(5, append([]string{"Order date"}, early...)...), " Due ", "Deadline", 1) + others},
		form{name: "an equal rival", book: with(5, "Customer", "Acme", "Bölk", "Acme") + others},
		form{name: "an empty rival", book: strings.Replace(with(5, "Deadline"), " Due ", "Needed on", 1) + others},
		form{name: "chosen by flag", book: two + others + "Column for due | Deadline\n", opt: xlsx.ReadOptions{Columns: map[string]string{"due": "needed on"}}},
		form{name: "chosen by setting", book: two + others + "Column for due | Needed on\n"},
		form{name: "all chosen", book: headed("Vorgang 1 | Wer | Wie lange (h) | Wann | Priority") + "== Customers\n" + customerTable + settingsSheet,
			opt: xlsx.ReadOptions{Columns: map[string]string{"order": "Vorgang 1", "customer": "Wer", "processing": "Wie lange", "due": "Wann", "penalty": "Priority"}}},
		form{name: "names with a unit that does not suit them", book: strings.Replace(with(5, "Order (€) | Job hours | Due week | Setup (€) | Total due", "1 | 1 | 1 | 1 | 1"), " Due ", "Deadline", 1) + others},
		form{name: "plurals", book: headed("Order(s) | Customer(s) | Processing time (hour(s)) | Due | Late penalty") + others},
		form{name: "promised dates are no promises", book: with(5, append([]string{"Promised"}, early...)...) + others},
	))
}
