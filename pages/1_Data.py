from pages.parts.data.overview import show_current_data, show_overview
from pages.parts.data.review import review_reading
from pages.parts.data.sources import choose_source
from pages.parts.frame import open_page

workspace = open_page("Data")
choose_source(workspace)
review_reading(workspace)
show_current_data(workspace)
show_overview(workspace)
