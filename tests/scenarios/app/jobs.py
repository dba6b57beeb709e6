"""Does each job on the page as a newcomer would: by the labels that are in view, with numbers of no example."""

LIFE = {"Required life": 40, "Year of opening": 1968, "Life counted from": 2026}
STEEL = {"Dead stress": 70, "Yield stress": 235}
BOND = {
    "Glass transition of the adhesive": 80,
    "Bonding temperature": 20,
    "Kind of epoxy": "Toughened",
    "Exposure of the bond": "Dry",
}
SITE = {"Site": "Niigata", "Shade": 1}
GUSSET = {"Kind of detail": "short-gusset", "Standard for its class": "JSSC", "Plate thickness at the detail": 14}
HISTOGRAM = "range_mpa,count\n10-20,7000\n20-40,900\n40-60,70\n"
CRACK = [
    {"Required life": 5},
    {
        "Crack length": 12,
        "Critical length": 80,
        "Plate width": 300,
        "Plate thickness": 12,
        "Yield stress": 235,
        "Fracture toughness": 100,
    },
    {"Nominal stress range": 40, "Dead stress": 30, "Stress range": 25, "Number a day": 800},
]
SHEETS = {"Layers on each face": 12, "Thickness of a layer": 0.4, "CFRP width on a face": 120}

# The job, and what is entered in each of its steps
CASES = {
    "corroded tie": (
        "repair",
        [
            LIFE | {"Year of opening": 2008, "Title": "Tie L3/L4: 新橋"},
            {"Area of steel that remains": 2800} | STEEL,
            GUSSET,
            {"Stress range": 52, "Number a day": 230},
            SITE | BOND,
            {"Length to cover": 400, "Length free for bonding": 3000, "Width free for bonding": 400},
        ],
    ),
    "continuous girder": (
        "road",
        [
            LIFE,
            {"Spans": "28 36 28", "Position of the detail": 46, "Section modulus": "4.2e7"} | STEEL,
            GUSSET,
            {
                "Code": "JRA",
                "Heavy vehicles": 2500,
                "Lanes": "Two or more",
                "Share carried by the member": [0.55, 0.25],
            },
            {
                "Plan the inspections": "Yes",
                "Target annual probability of failure": 0.001,
                "Method of inspection": 2,
                "Scatter of log₁₀ life": 0.2,
            },
        ],
    ),
    "histogram": ("survey", [LIFE, GUSSET | STEEL, {"File": ("72h.csv", HISTOGRAM), "Time covered": 72}]),
    "riveted member": (
        "railway",
        [
            LIFE,
            {"Influence line": "Axial force", "Axial force for 1 kN": "0 0\n10 0.9\n30 0", "Area of the member": 9000}
            | STEEL,
            GUSSET | {"Kind of detail": "riveted-joint", "Standard for its class": "EN"},
            {"Trains": 3, "Number a day": 40, "Dynamic factor": 1.1, "Share carried by the member": 0.5},
        ],
    ),
    "bare crack": ("crack", [*CRACK, {}]),
    "repaired crack": (
        "crack",
        [*CRACK, {"The crack is to be": "Repaired with CFRP", "CFRP Young's modulus": 230000} | SHEETS | SITE | BOND],
    ),
    "temperature": (
        "temperature",
        [
            {"The steel is": "New"},
            {"Area of steel that remains": 5000, "CFRP area": 900, "CFRP thickness": 1.5, "Steps at each end": 5}
            | {"CFRP Young's modulus": 300000}
            | STEEL,
            GUSSET,
            {"Stress range": 40, "Number a day": 900},
            SITE | BOND,
        ],
    ),
}


def answer(page):
    page.wait_for_selector("#inputs[aria-busy=false]", state="attached")
    return page.text_content("#short-verdict")


def start_job(page, name):
    page.click("[data-view=start]")
    page.click(f"[data-job={name}]")
    page.wait_for_selector("#start", state="hidden")


def _enter_in(box, value):
    """A text picks the first option that starts with it, and a number the option at that place."""
    control = box.locator(".control > :is(input, textarea, select, .tiles, .drop)").first
    if isinstance(value, tuple):
        name, content = value
        content = content if isinstance(content, bytes) else content.encode()
        control.locator("input").set_input_files({"name": name, "mimeType": "text/plain", "buffer": content})
        box.locator(".drop .name").wait_for()
    elif control.get_attribute("class") == "tiles":
        kinds = box.evaluate("(box) => box.field.choices.map(([value]) => value)")
        control.locator(".tile").nth(kinds.index(value)).click()
    elif labels := control.locator("option").all_text_contents():
        places = [place for place, label in enumerate(labels) if label.startswith(str(value))]
        control.select_option(index=value if isinstance(value, int) else places[0])
    else:
        control.fill(str(value))


def enter(page, values, within=".step:visible"):
    """Enters each value under its label. A list is for fields that have the same label."""
    for label, value in values.items():
        choice = page.locator(within).get_by_role("group", name=label, exact=True)
        if choice.count():
            choice.get_by_role("button", name=value, exact=True).click()
            continue
        boxes = page.locator(f'{within} .field[data-label="{label}"]:visible')
        assert boxes.count(), f"no field {label} in {page.inner_text(within)}"
        for place, single in enumerate(value if isinstance(value, list) else [value]):
            _enter_in(boxes.nth(place), single)


def do_job(page, case, after_step=lambda place: None):
    """Returns how many fields were in view in all the steps together."""
    name, steps = CASES[case]
    start_job(page, name)
    assert page.locator(".step").count() == len(steps)
    field_count = 0
    for place, values in enumerate(steps):
        if place:
            page.click(".step:visible > footer .main")
        enter(page, values)
        field_count += page.locator(".step .field[data-key]:visible").count()
        after_step(place)
    return field_count
