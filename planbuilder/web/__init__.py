"""The local web page: it turns requests into calls, and results into JSON. Read `app` first.

The browser holds the project's text and sends it with every request, so the server keeps no state
but caches.
"""
