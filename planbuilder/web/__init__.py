"""Internal. The local web page: a thin shell that turns requests into calls and results into JSON.

The browser holds the project's text and sends it with every request, so the server keeps no state
but caches.
"""
