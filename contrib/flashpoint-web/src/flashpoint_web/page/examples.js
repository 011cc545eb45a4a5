// Made-up products for the first screen: a config each, or the text of a file.

const SHEET = `SECTION 1: Identification
Product name: Workshop degreaser
SECTION 2: Hazards identification
Flammable liquids, Category 4, H227 Combustible liquid
SECTION 3: Composition/information on ingredients
Chemical name        CAS No.      Weight %
Propan-2-ol          67-63-0      25 - 35
Propylene glycol     57-55-6      5 - 10
Water                7732-18-5    55 - 70
SECTION 4: First aid measures
SECTION 9: Physical and chemical properties
Flash point: 65 °C (closed cup)
SECTION 10: Stability and reactivity
`;

const TABLE = `id,ethanol (wt%),isopropanol (wt%),ethylene glycol (wt%),water (wt%)
Summer,3,0,0,97
Spring,8,2,1,89
Autumn,14,3,2,81
Winter,25,5,4,66
Arctic,45,8,5,42
Concentrate,75,10,10,5
`;

export const EXAMPLES = [
  {
    title: "Hand sanitiser",
    detail: "A recipe by volume",
    config: { mixture: { basis: "volume", amounts: { ethanol: "80 %", glycerol: "1.5 %", water: "rest" } } },
  },
  {
    title: "Alkyd paint",
    detail: "With a premix",
    config: {
      components: [{ name: "Resin solution", parts: { "alkyd resin": "70 %", xylene: "30 %" }, basis: "mass" }, "mineral spirits", "titanium dioxide"],
      mixture: { basis: "mass", amounts: { "Resin solution": "45 %", "mineral spirits": "25 %", "titanium dioxide": "rest" } },
    },
  },
  { title: "A supplier’s data sheet", detail: "Is its stated value right?", file: { name: "degreaser.txt", text: SHEET } },
  { title: "Screenwashes", detail: "Six blends in one table", file: { name: "screenwash.csv", text: TABLE } },
];
