"""Tables for people, figures, the HTML report and output folders."""
