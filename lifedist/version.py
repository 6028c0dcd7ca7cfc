__version__ = "0.2.0"
RELEASE = f"lifedist {__version__}"  # with which a file is signed
