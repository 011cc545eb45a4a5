// Temperatures in the user's unit. The server's numbers are in °C.

import { preferences } from "./state.js";

const isFahrenheit = () => preferences.unit === "F";
const withMinus = (text) => text.replace(/^-(?=0\.0$)/, "").replace("-", "−");

export const symbol = () => `°${preferences.unit}`;
export const scaled = (celsius) => (isFahrenheit() ? 1.8 * celsius + 32 : celsius);
export const figure = (celsius) => withMinus(scaled(celsius).toFixed(1));
export const degrees = (celsius) => (celsius === null ? "none" : `${figure(celsius)} ${symbol()}`);
export const roundDegrees = (celsius) => degrees(celsius).replace(".0 ", " ");
export const percent = (share) => `${+(100 * share).toPrecision(3)} %`;

export function difference(kelvin) {
  const size = Math.abs(isFahrenheit() ? 1.8 * kelvin : kelvin).toFixed(1);
  return `${kelvin < 0 ? "−" : "+"}${size} ${symbol()}`;
}

// What was typed beside a unit's symbol, as the server takes it. The server reads the number, in any notation.
export const withUnit = (typed, unit = preferences.unit) => typed.trim().replace(/(?<=\d)$/, ` ${unit}`);

// The reverse: for a field, in the unit that is now shown.
export function withoutUnit(text = "") {
  const [, number, unit] = /^([-+−]?\d+(?:[.,]\d+)?) °?([CFK])$/.exec(text) ?? [];
  if (!unit || unit === preferences.unit) return number ?? text;
  const value = +number.replace(",", ".").replace("−", "-"), celsius = { C: value, F: (value - 32) / 1.8, K: value - 273.15 }[unit];
  return String(+scaled(celsius).toFixed(1));
}
