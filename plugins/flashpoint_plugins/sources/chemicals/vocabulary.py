"""How people name solvents, where a name table would guess wrongly or not at all."""

import re

_ABBREVIATIONS = """
    ACN MeCN: acetonitrile; AcOH HOAc HAc: acetic acid; BuAc BuOAc nBuAc nBuOAc: butyl acetate;
    BuOH nBuOH 1BuOH NBA: 1-butanol; 2BuOH sBuOH SBA: 2-butanol; iBuOH IBA: isobutanol; tBuOH TBA: tert-butanol;
    BnOH: benzyl alcohol; CPME: cyclopentyl methyl ether; DAA: diacetone alcohol; DCM MDC: dichloromethane;
    DEC: diethyl carbonate; DEG: diethylene glycol; DIBK: diisobutyl ketone; DIPE IPE: diisopropyl ether;
    DIPEA: N,N-diisopropylethylamine; DMAc: N,N-dimethylacetamide; DMC: dimethyl carbonate;
    DMF: N,N-dimethylformamide; DMI: 1,3-dimethyl-2-imidazolidinone; DMSO: dimethyl sulfoxide;
    DPG: dipropylene glycol; EA EtAc EtOAc: ethyl acetate; EC: ethylene carbonate; EDC: 1,2-dichloroethane;
    EG MEG: ethylene glycol; EGBE: 2-butoxyethanol; EMC: ethyl methyl carbonate; ETBE: ethyl tert-butyl ether;
    Et2O DEE: diethyl ether; Et3N NEt3: triethylamine; EtOH: ethanol; GBL: gamma-butyrolactone;
    GVL: gamma-valerolactone; HFIP: hexafluoroisopropanol; HMDSO: hexamethyldisiloxane;
    HMPA: hexamethylphosphoramide; IPA iPrOH 2PrOH: isopropanol; IPAc iPrOAc: isopropyl acetate; MAK: 2-heptanone;
    MCB PhCl: chlorobenzene; MCH: methylcyclohexane; MDEA: N-methyldiethanolamine; MEA: ethanolamine;
    MEK: 2-butanone; MeOAc: methyl acetate; MeOH: methanol; MeTHF 2MeTHF: 2-methyltetrahydrofuran;
    MIBC: 4-methyl-2-pentanol; MIBK: 4-methyl-2-pentanone; MMA: methyl methacrylate;
    MTBE TBME: methyl tert-butyl ether; NMP: 1-methyl-2-pyrrolidinone; NPA nPrOH PrOH 1PrOH: 1-propanol;
    ODCB: 1,2-dichlorobenzene; PC: propylene carbonate; PCE PERC: tetrachloroethylene; PG MPG: propylene glycol;
    PGME: 1-methoxy-2-propanol; PGMEA: 1-methoxy-2-propyl acetate; PhMe: toluene; TAME: tert-amyl methyl ether;
    TCE: trichloroethylene; TEG: triethylene glycol; TFA: trifluoroacetic acid; THF: tetrahydrofuran;
    VAM: vinyl acetate; BDO: 1,4-butanediol; D4: octamethylcyclotetrasiloxane; D5: decamethylcyclopentasiloxane;
    DCPD: dicyclopentadiene; DPM DPGME DowanolDPM: dipropylene glycol monomethyl ether; EEP: ethyl 3-ethoxypropionate;
    MIAK: 5-methyl-2-hexanone; MIPK: 3-methyl-2-butanone; MPK: 2-pentanone; NEP: 1-ethyl-2-pyrrolidinone;
    nPB: 1-bromopropane; PM DowanolPM: 1-methoxy-2-propanol; PMA PMAcetate DowanolPMA: 1-methoxy-2-propyl acetate;
    TEOS: tetraethyl orthosilicate
"""
ABBREVIATIONS = {
    short.lower(): " ".join(entry.split(":")[1].split())
    for entry in _ABBREVIATIONS.split(";")
    for short in entry.split(":")[0].split()
}

AMBIGUOUS = {
    "chlorotoluene": ("2-chlorotoluene", "4-chlorotoluene", "benzyl chloride"),
    "dichloroethylene": ("1,1-dichloroethylene", "cis-1,2-dichloroethylene", "trans-1,2-dichloroethylene"),
    "dimethoxyethane": ("1,2-dimethoxyethane", "1,1-dimethoxyethane"),
    "glycolether": ("1-methoxy-2-propanol", "2-butoxyethanol", "2-ethoxyethanol"),
    "methylbutanol": ("3-methyl-1-butanol", "2-methyl-1-butanol", "tert-amyl alcohol"),
    "methylpentanol": ("4-methyl-2-pentanol", "2-methyl-1-pentanol"),
    "dce": ("1,2-dichloroethane", "1,1-dichloroethane", "1,2-dichloroethylene"),
    "dea": ("diethylamine", "diethanolamine"),
    "dma": ("dimethylamine", "N,N-dimethylacetamide", "N,N-dimethylaniline"),
    "dme": ("dimethyl ether", "1,2-dimethoxyethane"),
    "hmds": ("hexamethyldisilazane", "hexamethyldisiloxane"),
    "tca": ("1,1,1-trichloroethane", "trichloroacetic acid"),
    "tea": ("triethylamine", "triethanolamine"),
    "tfe": ("2,2,2-trifluoroethanol", "tetrafluoroethylene"),
    "tmb": ("1,2,4-trimethylbenzene", "1,3,5-trimethylbenzene", "trimethyl borate"),
}

# Names of isomer mixtures: the isomer taken, then the others.
_XYLENES = ("p-xylene", "m-xylene", "o-xylene")
_ISODODECANE = ("2,2,4,6,6-pentamethylheptane", "2-methylundecane")
ISOMER_MIXTURES = {
    "isododecane": _ISODODECANE,
    "31807553": _ISODODECANE,
    "93685815": _ISODODECANE,
    "isohexadecane": ("2,2,4,4,6,8,8-heptamethylnonane", "2-methylpentadecane"),
    "hexene": ("1-hexene", "2-hexene"),
    "octene": ("1-octene", "2-octene"),
    "pinene": ("alpha-pinene", "beta-pinene"),
    "xylene": _XYLENES,
    "xylenes": _XYLENES,
    "xylol": _XYLENES,
    "mixedxylenes": _XYLENES,
    "dimethylbenzene": _XYLENES,
    "1330207": _XYLENES,
    "cresol": ("o-cresol", "m-cresol", "p-cresol"),
    "pentanes": ("pentane", "isopentane"),
    "hexanes": ("hexane", "2-methylpentane", "3-methylpentane"),
    "heptanes": ("heptane", "2-methylhexane", "3-methylhexane"),
    "octanes": ("octane", "isooctane"),
    "amylalcohol": ("1-pentanol", "isoamyl alcohol", "tert-amyl alcohol"),
    "trimethylbenzene": ("1,2,4-trimethylbenzene", "1,2,3-trimethylbenzene", "1,3,5-trimethylbenzene"),
}

# Matched against the folded name, without spaces and dashes.
CUT = re.compile(
    r"petrol(?!atum)|^petether|naph?tha(?![a-z])|^naph?tha(?!l|n|c)|spirits?\b|ligroin|^(wasch|test)?benzine?\b|keros[ie]ne|gasoline"
    r"|diesel|fuel|paraffin|oils?\b|^oilof|thinner|turpentine|stoddard|varsol|isopar|shellsol|exxsol|solvesso"
    r"|^jet[ab]?1?$|^jp[4-8]$|avgas|^crude|^solvent|distillates?\b|^(naphthenes?|lpg|btx|btex|e85)$"
)
# CAS keeps these ranges for petroleum streams and other substances of variable composition.
CUT_CAS = re.compile(r"(80\d\d|6474[12]|644(75|76)|68(33[34]|41[01]|47[5-8]|51[2-6]|55[1-3]|60[67]|91[5-9]|92[01]))-")
POLYMER = re.compile(r"^poly|^p[ep]g\d*$|^paraform")
SOLUTIONS = {
    "ammoniumhydroxide": "ammonia and water",
    "1336216": "ammonia and water",
    "formalin": "formaldehyde, methanol and water",
    "denaturedalcohol": "ethanol and its denaturants",
    "rubbingalcohol": "isopropanol or ethanol, and water",
    "vinegar": "acetic acid and water",
    "brine": "water and sodium chloride",
}
