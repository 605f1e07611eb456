"""Plans under the rules of whole routes: the exact engines bound what the route search finds."""
