// Works out a sum that is typed as in a spreadsheet, such as "=300*9.5 - 2*22*9.5".

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|\S/gi;
// More than any input needs, and few enough to hide the rounding of binary numbers
const DIGITS = 10;

// The value of the text after "=", or NaN if it is not a whole sum
export function valueOfSum(text) {
  const tokens = text.replaceAll("×", "*").match(TOKEN) ?? [];
  const takes = (sign) => tokens[0] === sign && tokens.shift();

  function operand() {
    if (!takes("(")) return Number(tokens.shift());
    const inner = sum();
    return takes(")") ? inner : NaN;
  }
  function factor() {
    if (takes("-")) return -factor();
    const base = operand();
    return takes("^") ? base ** factor() : base;
  }
  function product() {
    let value = factor();
    for (;;) {
      if (takes("*")) value *= factor();
      else if (takes("/")) value /= factor();
      else return value;
    }
  }
  function sum() {
    let value = product();
    for (;;) {
      if (takes("+")) value += product();
      else if (takes("-")) value -= product();
      else return value;
    }
  }

  const value = sum();
  return tokens.length || !Number.isFinite(value) ? NaN : Number(value.toPrecision(DIGITS));
}
