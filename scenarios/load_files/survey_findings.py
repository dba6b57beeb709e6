"""What the reader of a note is told of a gauge record: its files, duration, gaps and suspect readings."""

from scenarios.load_files.survey import Survey
from simulate.facts.findings import Findings, about, sentences
from simulate.facts.messages import Message
from simulate.facts.questions import Question
from simulate.traffic.measured.records import READINGS, Suspect, duration_words
from simulate.traffic.measured.suspects import Fault, Runs

# Outside these, a record's span more likely shows a slip than traffic.
_USUAL_SPAN_MPA = (0.1, 700)
_MOST_PLACES_NAMED = 5
# To drop them is to say that they are not true stress, and yet they are counted as they stand.
_CLIPPED = Question(
    id="readings",
    text=Message(
        "question.clipped",
        "How high were the peaks that the logger clipped? Measure again with a wider range, "
        'or give suspect = "keep" if the readings are true stress.',
    ),
    assumed=READINGS.assumed,
    keys=READINGS.keys,
)


def add_times(findings: Findings, survey: Survey, subject: str) -> None:
    """State which files make the record, how long it lasts, and where it has gaps."""
    if len(survey.names) > 1:
        joined = Message(
            "gauge.files-joined",
            "{count:,} files, from {first} to {last}, were joined as one record. "
            "The titles of the later files were not used.",
            count=len(survey.names),
            first=survey.names[0],
            last=survey.names[-1],
        )
        findings.assume(about(subject, joined))
    timing = survey.timing
    if timing is None:
        untimed = Message("gauge.no-duration", "The file has no times with a unit, so it does not show its duration.")
        findings.assume(about(subject, untimed))
        return
    duration = Message(
        "gauge.duration",
        "The readings cover {duration}, at {rate_hz:.4g} a second.",
        duration=duration_words(survey.spool.size * timing.step_s / 3600),
        rate_hz=1 / timing.step_s,
    )
    findings.assume(about(subject, duration))
    if timing.gap_count:
        gaps = Message.counted(
            "gauge.gaps",
            "The times have a gap of {duration} before {places:semicolons}. It is left out of the duration.",
            "The times have {count:,} gaps of {duration} in all, the longest before {places:semicolons}. "
            "They are left out of the duration.",
            count=timing.gap_count,
            duration=duration_words(timing.gaps_s / 3600),
            places=[survey.place_of(reading) for reading in timing.after_gaps],
        )
        findings.warn(about(subject, gaps))


def add_suspects(findings: Findings, survey: Survey, answer: Suspect | None) -> None:
    """Warn of each kind of suspect reading by its lines, say what became of it, and ask if the user has not said."""
    for fault, runs in survey.suspects.items():
        findings.warn(sentences(fault_sentence(survey, fault, runs), _outcome(fault, answer)))
    if survey.suspects and answer is None:
        findings.ask(READINGS)
    if "clipped" in survey.suspects and answer == "drop":
        findings.ask(_CLIPPED)


def fault_sentence(survey: Survey, fault: Fault, runs: Runs) -> Message:
    """Return the sentence that names a fault, the lines at which its first runs start, and its number of readings."""
    count = runs.reading_count
    places = [survey.place_of(start) for start in runs.starts[:_MOST_PLACES_NAMED].tolist()]
    if fault == "missing":
        return Message.counted(
            "gauge.missing",
            "A reading is not a number, at {places:semicolons}.",
            "{count:,} readings are not numbers, first at {places:semicolons}.",
            count=count,
            places=places,
        )
    if fault == "code":
        return Message.counted(
            "gauge.code",
            "A reading looks like a logger's error code, at {places:semicolons}.",
            "{count:,} readings look like a logger's error code, first at {places:semicolons}.",
            count=count,
            places=places,
        )
    if fault == "spike":
        return Message.counted(
            "gauge.spike",
            "A reading looks like a spike, too sudden for a vehicle, at {places:semicolons}.",
            "{count:,} readings look like spikes, too sudden for a vehicle, first at {places:semicolons}.",
            count=count,
            places=places,
        )
    if fault == "clipped":
        return Message(
            "gauge.clipped",
            "{count:,} readings look clipped at the end of the logger's range, first at {places:semicolons}.",
            count=count,
            places=places,
        )
    return Message(
        "gauge.dead",
        "The gauge looks dead for {count:,} readings, which do not change, from {places:semicolons}.",
        count=count,
        places=places,
    )


def _outcome(fault: Fault, answer: Suspect | None) -> Message:
    """Return the sentence that says what became of the readings with a fault."""
    if fault == "clipped":
        return Message(
            "gauge.clipped-kept",
            "Clipped readings are counted as they stand. If the true peaks were higher, the damage is too low: "
            "measure again with a wider range.",
        )
    if fault == "missing" or answer == "drop":
        return Message("gauge.suspects-left-out", "Such readings were left out, and the record was joined across them.")
    return Message("gauge.suspects-kept", "Such readings are counted as they stand.")


def span_warnings(heading: str, span_mpa: float) -> list[Message]:
    """Return a warning if a record's span from lowest to highest is too small or too large for traffic."""
    least_mpa, most_mpa = _USUAL_SPAN_MPA
    if least_mpa <= span_mpa <= most_mpa:
        return []
    if span_mpa < least_mpa:
        warning = Message(
            "gauge.span-small",
            '"{heading}" spans {span_mpa:.3g} MPa, which is unlike traffic; '
            "check its unit, and that the gauge was alive.",
            heading=heading,
            span_mpa=span_mpa,
        )
    else:
        warning = Message(
            "gauge.span-large",
            '"{heading}" spans {span_mpa:.3g} MPa, which is unlike traffic; '
            "check its unit, and for a logger's codes such as -9999.",
            heading=heading,
            span_mpa=span_mpa,
        )
    return [warning]
