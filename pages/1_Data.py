from pages.parts.data.draft import waiting_draft
from pages.parts.data.overview import show_current_data, show_overview
from pages.parts.data.review import review_reading
from pages.parts.data.sources import choose_source
from pages.parts.frame import open_page

workspace = open_page("Data")
choose_source(workspace)
review_reading(workspace)
# Under a file that waits, the figures of other data would be taken for its own.
if not waiting_draft(workspace):
    show_current_data(workspace)
    show_overview(workspace)
