// Package samples holds workbooks to try batchplan on. Their companies and
// orders are invented.
//
//   - paper-example.xlsx: the paper's five orders, in plain numbers
//   - weekly-orders.xlsx: an overloaded week with dates, shifts and promised orders
//   - several-weeks.xlsx: three order sheets, each with its own start
//   - erp-export.xlsx: an untidy export, read as it is
//   - metal-works: an export of 360 orders for twelve machines, as a workbook and as CSV, with its plant workbook
//   - moulding-shop.xlsx: penalties by the day, material dates, trucks, changeovers and a choice of machines
package samples

//go:generate go run ../xlsx/internal/makesamples ..
