// @ts-check
// Prints, as JSON, the filled cells of each sheet of the workbooks named.
const { Workbook, ValueType } = require("exceljs");

/**
 * @param {string} path
 * @returns {Promise<Record<string, string[]>>}
 */
async function filled(path) {
  const book = await new Workbook().xlsx.readFile(path).catch((/** @type {Error} */ cause) => {
    throw new Error(path, { cause });
  });
  /** @type {Record<string, string[]>} */
  const sheets = {};
  book.eachSheet((sheet) => {
    sheets[sheet.name] = [];
    sheet.eachRow((row) =>
      row.eachCell((cell) => {
        if (cell.type !== ValueType.Merge && cell.value !== "") sheets[sheet.name].push(cell.address);
      }),
    );
  });
  return sheets;
}

Promise.all(process.argv.slice(2).map(filled)).then((books) => console.log(JSON.stringify(books)));
