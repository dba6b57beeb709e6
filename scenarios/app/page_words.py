"""All the words of the page's HTML and JavaScript, which hold none of their own."""

from reports.language import phrase


def page_words() -> dict[str, str]:
    """Return the page's words in the reader's language, by the names that its files use.

    A value that only the browser knows stays in braces, for `filled` in static/words.js.
    """
    return {
        "start": phrase("page.start", "Start"),
        "inputs": phrase("page.inputs", "Inputs"),
        "note": phrase("page.note", "Note"),
        "save_scenario": phrase("page.save-scenario", "Save scenario"),
        "cancel": phrase("page.cancel", "Cancel"),
        "confirm_run": phrase("page.confirm-run", "Start the run"),
        "run": phrase("page.run", "Run"),
        "from_example": phrase("page.from-example", "Or look at a worked example"),
        "from_scenario": phrase("page.from-scenario", "Or open a scenario of your own"),
        "drop_scenario": phrase("page.drop-scenario", "or drop it here, together with its data files"),
        "faults": phrase("page.faults", "To put right before there is a verdict"),
        "assumed": phrase("page.assumed", "What was assumed"),
        "save_results": phrase("page.save-results", "Save results"),
        "print_note": phrase("page.print-note", "Open in a new tab, to print"),
        "outdated": phrase("page.outdated", "The inputs have changed since this run. Run again for their note."),
        "progress": phrase("page.progress", "Progress"),
        "verdict": phrase("page.verdict", "Verdict"),
        "bold_is_needed": phrase("page.bold-is-needed", "Inputs in bold are needed."),
        "grey_is_default": phrase("page.grey-is-default", "A value in grey italics is used unless you give another."),
        "language_tag": phrase("page.language-tag", "en"),
        "type_numbers": phrase("page.type-numbers", "Numbers, with spaces between"),
        "type_values": phrase("page.type-values", "Values, with a comma and a space between"),
        "type_pairs": phrase("page.type-pairs", "A pair on each line, or paste two columns"),
        "one_file_only": phrase(
            "page.one-file-only",
            "Choose one file here. After that, it can be dropped again together with any files that it names.",
        ),
        "choose": phrase("page.choose", "Choose…"),
        "fitted_site": phrase("page.fitted-site", "Fitted site…"),
        "drop_file": phrase("page.drop-file", "or drop a file here"),
        "remove": phrase("page.remove", "Remove"),
        "default_choice": phrase("page.default-choice", "{choice} (default)", choice="{choice}"),
        "several_values": phrase("page.several-values", "Several values"),
        "one_value": phrase("page.one-value", "One value"),
        "a_list": phrase("page.a-list", "A list"),
        "a_table": phrase("page.a-table", "A table"),
        "choose_input": phrase("page.choose-input", "Choose an input"),
        "input": phrase("page.input", "Input"),
        "new_input": phrase("page.new-input", "New input"),
        "add_input": phrase("page.add-input", "+ Add an input"),
        "kind_of": phrase("page.kind-of", "Kind of {label}", label="{label}"),
        "remove_named": phrase("page.remove-named", "Remove {label}", label="{label}"),
        "numbered_entry": phrase("page.numbered-entry", "{entry} {number}", entry="{entry}", number="{number}"),
        "entry": phrase("page.entry", "Entry"),
        "add_entry": phrase("page.add-entry", "+ Add an entry"),
        "between_names": phrase("page.between-names", ", "),
        "more": phrase("page.more", "More: {names}", names="{names}"),
        "no_verdict": phrase("page.no-verdict", "The verdict could not be worked out."),
        "first_verdict_is_slow": phrase(
            "page.first-verdict-is-slow", "The first verdict on a computer can take a minute."
        ),
        "replace_inputs": phrase(
            "page.replace-inputs", "Replace the inputs on the page? Changes that you have not saved will be lost."
        ),
        "one_scenario_only": phrase(
            "page.one-scenario-only",
            "Choose one scenario, which ends in .toml, and its data files. Extract a zip first.",
        ),
        "preparing": phrase("page.preparing", "Preparing"),
        "calculation_note": phrase("page.calculation-note", "Calculation note"),
        "run_has_faults": phrase("page.run-has-faults", "The run needs some inputs put right first."),
        "drop_elsewhere": phrase("page.drop-elsewhere", "Drop the file on a field called File, or on the Start page."),
        "working": phrase("page.working", "Working…"),
        "no_answer": phrase(
            "page.no-answer", "The program does not answer. Its window must stay open while you use this page."
        ),
        "file_too_large": phrase(
            "page.file-too-large",
            "{name} is over {limit_mb} MB. Name it in a scenario file, and start the app with that.",
            name="{name}",
            limit_mb="{limit_mb}",
        ),
        "reading_file": phrase("page.reading-file", "Reading {name}…", name="{name}"),
        "from_job": phrase("page.from-job", "What is your job?"),
        "full_form": phrase("page.full-form", "Show the full form"),
        "back_to_steps": phrase("page.back-to-steps", "Back to the steps"),
        "next": phrase("page.next", "Next"),
        "back": phrase("page.back", "Back"),
        "find_repair": phrase("page.find-repair", "Find the repair"),
        "finding_repair": phrase("page.finding-repair", "Finding the repair. This can take a minute."),
        "to_fill_in": phrase("page.to-fill-in", "To fill in before there is a verdict"),
        "count_to_fill_in": phrase("page.count-to-fill-in", "Fields still to fill in: {count}", count="{count}"),
        "other_inputs": phrase("page.other-inputs", "Other inputs of this scenario"),
        "columns": phrase("page.columns", "The sheet will have these columns: {names}", names="{names}"),
        "download_sheet": phrase("page.download-sheet", "Download the blank sheet"),
        "questions": phrase("page.questions", "Questions"),
        "answered": phrase("page.answered", "Answered"),
        "in_full_form": phrase("page.in-full-form", "Answer it in the full form"),
        "example_values": phrase(
            "page.example-values",
            "Values that are still the example's: {count}. They are marked in yellow. Replace each with your own.",
            count="{count}",
        ),
        "use_option": phrase("page.use-option", "Put it into the form"),
        "show_option": phrase("page.show-option", "Show the drawing"),
        "open_note": phrase("page.open-note", "Open the note"),
        "click_member": phrase("page.click-member", "Click a member for its own note."),
        "type_a_sum": phrase("page.type-a-sum", "A number may be typed as a formula, such as =300*9.5."),
        "short_form": phrase("page.short-form", "Open the short form alone"),
        "run_again": phrase(
            "page.run-again", "An answer here holds for every member whose row does not give one. Then run again."
        ),
        "language": phrase("page.language", "Language"),
        "replace_with_option": phrase(
            "page.replace-with-option",
            "The inputs have changed since this repair was found. Go back to the inputs of that search?",
        ),
    }
