"""Member types, each reduced to a linear response at the fatigue detail and its own design checks.

Every member is a folder with the same files, of which it has those that it needs:

    inputs.py       its keys in a scenario, and the rules that they must meet
    member.py       the class that the engines and the report see
    mechanics       its calculation, with no words; a folder where it is large
    checks          its design figures and checks; a folder where there are many
    findings.py     its warnings, assumptions, references and checklist
    explanation.py  its worked steps
    figures.py      its cross-section and charts
"""
