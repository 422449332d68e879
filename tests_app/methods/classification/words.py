"""The terms of 14 TCN 123-2002, by symbol or code."""

from labsite.text import Text

GROUPS = {
    "B": Text("Boulder soil"),
    "Cb": Text("Cobble soil"),
    "G": Text("Gravel soil"),
    "S": Text("Sand soil"),
    "M1": Text("Ordinary silt"),
    "M2": Text("Heavy silt"),
    "C1": Text("Ordinary clay"),
    "C2": Text("Heavy clay"),
    "Pt": Text("Peat"),
}
PROVISIONAL = Text("Clayey sand (provisional name)")
ENDINGS = {
    "W": Text("clean, well graded"),
    "P": Text("clean, poorly graded"),
    "W-F": Text("with a few fines, well graded"),
    "P-F": Text("with a few fines, poorly graded"),
    "C-M": Text("clayey, with some silt"),
    "M-C": Text("silty, with some clay"),
    "G-S": Text("gravelly, with some sand"),
    "S-G": Text("sandy, with some gravel"),
    "-G": Text("with some gravel"),
    "-S": Text("with some sand"),
}
PLASTICITY = {
    "L": Text("low plasticity"),
    "I": Text("intermediate plasticity"),
    "H": Text("high plasticity"),
    "V": Text("very high plasticity"),
}
BY_IP = {"sandy_loam": Text("Sandy loam"), "loam": Text("Loam"), "clay": Text("Clay soil")}
CONSISTENCY = {
    "hard": Text("hard"),
    "semi_hard": Text("semi-hard"),
    "plastic": Text("plastic"),  # of a sandy loam, in TCVN 9362
    "stiff_plastic": Text("stiff plastic"),
    "soft_plastic": Text("soft plastic"),
    "very_soft_plastic": Text("very soft plastic"),
    "liquid": Text("liquid"),
}
QUALIFIERS = {
    "gravel_size": {"coarse": Text("coarse gravel"), "medium": Text("medium gravel"), "fine": Text("fine gravel")},
    "sand_size": {
        "gravelly": Text("gravelly sand"),
        "coarse": Text("coarse-grained"),
        "medium": Text("medium-grained"),
        "small": Text("small-grained"),
        "fine": Text("fine-grained"),
    },
    "packing": {"dense": Text("dense"), "medium": Text("medium dense"), "loose": Text("loose")},
    "consistency": {code: Text("{state} consistency", state=state) for code, state in CONSISTENCY.items()},
    "wetness": {"slightly_moist": Text("slightly moist"), "moist": Text("moist"), "saturated": Text("saturated")},
    "mud": {"sand": Text("a sand mud"), "silt": Text("a silt mud"), "clay": Text("a clay mud")},
    "organic": {
        "tainted": Text("tainted with organic matter"),
        "low": Text("low organic content"),
        "medium": Text("medium organic content"),
        "high": Text("high organic content"),
    },
    "decomposition": {
        "low": Text("slightly decomposed"),
        "medium": Text("moderately decomposed"),
        "high": Text("highly decomposed"),
    },
    "salt": {"saline": Text("saline")},
    "swelling": {
        "none": Text("non-swelling"),
        "weak": Text("weakly swelling"),
        "medium": Text("moderately swelling"),
        "strong": Text("strongly swelling"),
    },
    "collapse": {"collapsible": Text("collapsible")},
}
