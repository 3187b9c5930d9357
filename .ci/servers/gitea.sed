# The document gives a list, and the server sends one object.
s/returns: list<UserSettings>/returns: UserSettings/

# The document gives a bare list, and the server sends it inside an object.
s/^\( *\)returns: list<TopicResponse>/\1returns: TopicList\n\1items: topics/
/^  TopicResponse:$/i\
  TopicList:\
    properties: {topics: list<TopicResponse>}
