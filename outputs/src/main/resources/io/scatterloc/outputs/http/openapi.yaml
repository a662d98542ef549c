openapi: 3.1.0
info:
  title: scatterloc
  version: "1"
  description: >-
    Where the tags are, and were. Lengths are metres in the site's frame, angles are degrees, and times are ISO 8601.
    Fields may be added within version 1. A list that can be long is paged: while there is more, the response has a
    Link header with rel="next".
  license: {name: Apache-2.0, identifier: Apache-2.0}
security: [{}, {bearer: []}, {basic: []}]
paths:
  /api/v1/site:
    get:
      summary: What the map is drawn on
      responses:
        "200":
          description: The site
          content: {application/json: {schema: {$ref: "#/components/schemas/Site"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/floor-plan:
    get:
      summary: The picture under the map; 404 if the site has none
      parameters:
        - name: revision
          in: query
          description: Ignored. The site's revision here keeps a browser from reusing an older picture
          schema: {type: string}
      responses:
        "200":
          description: The picture
          content: {image/*: {}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/status:
    get:
      summary: How the service is doing
      responses:
        "200":
          description: The status
          content: {application/json: {schema: {$ref: "#/components/schemas/Status"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/tags:
    get:
      summary: Each tag's latest position, in order of id
      parameters:
        - name: at
          in: query
          description: >-
            Answer from history, with the tags that were not silent at this time. Where it is thinned, the position of
            a tag at rest may be 4.5 minutes older
          schema: {type: string, format: date-time}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200":
          description: The tags
          content: {application/json: {schema: {$ref: "#/components/schemas/Positions"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/tags/{tag}:
    get:
      summary: A tag's latest packet, and the links that put it where it is
      parameters: [{$ref: "#/components/parameters/tag"}]
      responses:
        "200":
          description: The packet
          content: {application/json: {schema: {$ref: "#/components/schemas/Detail"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/tags/{tag}/history:
    get:
      summary: A tag's stored positions, oldest first
      parameters:
        - {$ref: "#/components/parameters/tag"}
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200":
          description: The positions
          content: {application/json: {schema: {$ref: "#/components/schemas/Positions"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/inventory:
    get:
      summary: Every tag that has been heard or is named, in order of id
      parameters:
        - {name: filter, in: query, description: Only tags in this state, schema: {$ref: "#/components/schemas/State"}}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200":
          description: The tags
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/KnownTag"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/history/events:
    get:
      summary: Stored events, in order of time
      parameters:
        - {$ref: "#/components/parameters/onlyTag"}
        - name: kinds
          in: query
          description: The kinds of event to list. Without it, move and rest are left out
          explode: false
          schema:
            type: array
            items: {enum: [all, appear, silent, enter, exit, move, rest]}
            default: [appear, silent, enter, exit]
        - {name: order, in: query, description: Which come first, schema: {enum: [oldest, newest], default: oldest}}
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200":
          description: The events
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Event"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/history/positions.csv:
    get:
      summary: Stored positions as one CSV file, however long
      parameters:
        - {$ref: "#/components/parameters/onlyTag"}
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
      responses:
        "200":
          description: The file
          content: {text/csv: {}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/history/moment:
    get:
      summary: Whether anything was recorded at a time, and whether it is thinned
      parameters:
        - {name: at, in: query, description: Now if absent, schema: {type: string, format: date-time}}
      responses:
        "200":
          description: The answer
          content: {application/json: {schema: {$ref: "#/components/schemas/Moment"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/dwell:
    get:
      summary: The time that each tag spent in each zone
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/onlyTag"}
        - {name: zone, in: query, description: Only the zone with this id, schema: {type: string}}
        - {$ref: "#/components/parameters/format"}
      responses:
        "200":
          description: The answer
          content: {application/json: {schema: {$ref: "#/components/schemas/Dwell"}}, text/csv: {}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/heatmap:
    get:
      summary: The time that tags spent in each cell of the floor
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/onlyTag"}
        - {name: cell_m, in: query, schema: {type: number, minimum: 0.1, maximum: 100, default: 0.5}}
        - {$ref: "#/components/parameters/format"}
      responses:
        "200":
          description: The answer
          content: {application/json: {schema: {$ref: "#/components/schemas/HeatMap"}}, text/csv: {}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/events:
    get:
      summary: Server-sent events
      description: >-
        "position" carries a Position for each located packet, "motion" an Event that is a move or a rest, and "tag"
        any other Event. "status" carries a Status at once and then every second.
        Nothing is replayed: after connecting, read /api/v1/tags. A client that stops reading
        is dropped. 503 means that there are too many streams.
      parameters: [{$ref: "#/components/parameters/onlyTag"}]
      responses:
        "200":
          description: The stream
          content: {text/event-stream: {}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/openapi.yaml:
    get:
      summary: This file
      responses:
        "200":
          description: This file
          content: {application/yaml: {}}
        default: {$ref: "#/components/responses/Refusal"}
components:
  securitySchemes:
    bearer: {type: http, scheme: bearer}
    basic: {type: http, scheme: basic, description: "The token is the password, and any user name will do"}
  parameters:
    tag: {name: tag, in: path, required: true, description: In hexadecimal, schema: {type: string}}
    onlyTag: {name: tag, in: query, description: Only this tag, schema: {type: string}}
    from: {name: from, in: query, description: The first time to include, schema: {type: string, format: date-time}}
    to: {name: to, in: query, description: The last time to include, schema: {type: string, format: date-time}}
    limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 20000, default: 20000}}
    format: {name: format, in: query, schema: {enum: [json, csv], default: json}}
    cursor: {name: cursor, in: query, description: From a Link header, schema: {type: string}}
  responses:
    Refusal:
      description: Why not
      content:
        application/json:
          schema: {type: object, required: [error], properties: {error: {type: string}}}
  schemas:
    Point:
      type: object
      required: [x, y]
      properties: {x: {type: number}, y: {type: number}, z: {type: number}}
    Box:
      type: object
      required: [min, max]
      properties: {min: {$ref: "#/components/schemas/Point"}, max: {$ref: "#/components/schemas/Point"}}
    Site:
      type: object
      required: [area, tag_height_m, spacing_hz, wavelength_m, silent_s, transmitters, receivers, zones, simulated]
      properties:
        area: {$ref: "#/components/schemas/Box"}
        tag_height_m: {type: number}
        heights_m: {type: array, items: {type: number}, description: "The lowest and the highest, if heights are solved"}
        floor_plan: {$ref: "#/components/schemas/Box"}
        spacing_hz: {type: number, description: Between a comb's tones}
        wavelength_m: {type: number, description: Of the backscatter band}
        silent_s: {type: number, description: A tag without a position for this long is silent}
        margin_m: {type: number, description: "A tag leaves a zone beyond this, or half its track's radius if that is more"}
        dwell_s: {type: number, description: How long an entry or an exit must last before it counts}
        id_bits: {type: integer}
        revision: {type: string, description: "Changes with this document, the tags' names and the floor plan"}
        fields:
          type: array
          description: The named fields of the payload
          items: {type: object, required: [name, unit], properties: {name: {type: string}, unit: {type: string}}}
        simulated: {type: boolean}
        transmitters:
          type: array
          items:
            type: object
            required: [id, position]
            properties: {id: {type: string}, position: {$ref: "#/components/schemas/Point"}}
        receivers:
          type: array
          items:
            type: object
            required: [id, position, axis_deg, facing, elements, spacing_m, offsets_m]
            properties:
              id: {type: string}
              position: {$ref: "#/components/schemas/Point"}
              axis_deg: {type: number, description: "Anticlockwise from +x. In a line it points to the last element"}
              facing: {enum: [both, left, right]}
              elements: {type: integer}
              spacing_m: {type: number, description: 0 unless the elements are evenly spaced along the axis}
              offsets_m:
                type: array
                description: Each element's place from the position, with x along the axis, y to its left and z up
                items: {$ref: "#/components/schemas/Point"}
        zones:
          type: array
          items:
            type: object
            required: [id, name, polygon]
            properties:
              id: {type: string}
              name: {type: string}
              polygon: {type: array, items: {$ref: "#/components/schemas/Point"}}
    Status:
      type: object
      required: [time, ready, positions, losses, transmitters, channels]
      properties:
        time: {type: string, format: date-time, description: The service's clock}
        ready: {type: boolean}
        site_revision: {type: string, description: Read the site again when this differs from its revision}
        reload_faults: {type: array, items: {type: string}, description: What is wrong since the last reload}
        reason: {type: string, description: Why it is not ready}
        load: {type: number, description: "CPU needed over CPU to be had; absent until measured"}
        positions: {type: integer, description: Since the start}
        losses:
          type: array
          description: Totals since the start
          items:
            type: object
            required: [what, count]
            properties: {what: {type: string}, count: {type: integer}}
        transmitters:
          type: array
          description: Empty where the service has no radio of its own
          items:
            type: object
            required: [id, locked]
            properties: {id: {type: string}, locked: {type: boolean}, snr_db: {type: number}}
        channels:
          type: array
          items:
            type: object
            required: [channel, level_dbfs, state]
            properties:
              channel: {type: integer}
              level_dbfs: {type: number}
              state: {enum: [ok, clipping, dead]}
        outputs:
          type: array
          description: History, MQTT and Kafka, where they are on
          items:
            type: object
            required: [name, ok]
            properties: {name: {type: string}, ok: {type: boolean}}
        history:
          type: object
          description: The stored span; absent while history is off or empty
          required: [from, to]
          properties:
            from: {type: string, format: date-time}
            to: {type: string, format: date-time}
            thinned_to: {type: string, format: date-time, description: Positions before this time are thinned}
    Moment:
      type: object
      required: [time, recorded, thinned]
      properties:
        time: {type: string, format: date-time}
        recorded: {type: boolean, description: "Whether positions of any tag were being stored, to within 8.4 s"}
        thinned: {type: boolean}
        previous: {type: string, format: date-time, description: "If nothing was recorded, the stored position before"}
        next: {type: string, format: date-time, description: "If nothing was recorded, the stored position after"}
    Dwell:
      type: object
      required: [recorded_s, zones]
      properties:
        from: {type: string, format: date-time, description: "The span cut to what is stored; absent if nothing is"}
        to: {type: string, format: date-time}
        recorded_s: {type: number, description: The part of the span in which positions were being stored}
        zones:
          type: array
          description: Those with a visit. Zones and tags with the most time come first
          items:
            type: object
            required: [zone, zone_name, visits, dwell_s, tags]
            properties:
              zone: {type: string}
              zone_name: {type: string}
              visits: {type: integer}
              dwell_s: {type: number}
              tags:
                type: array
                items:
                  type: object
                  required: [tag, visits, dwell_s, longest_s, unrecorded_s, open]
                  properties:
                    tag: {type: string}
                    name: {type: string}
                    visits: {type: integer, description: Those that overlap the span}
                    dwell_s: {type: number, description: Their recorded time within the span}
                    longest_s: {type: number}
                    unrecorded_s: {type: number, description: Outages during them}
                    open: {type: boolean, description: The last visit goes on at the end of the span}
    HeatMap:
      type: object
      required: [recorded_s, cell_m, sampled_share, cells]
      properties:
        from: {type: string, format: date-time, description: "The span cut to what is stored; absent if nothing is"}
        to: {type: string, format: date-time}
        recorded_s: {type: number, description: The part of the span in which positions were being stored}
        cell_m: {type: number}
        sampled_share: {type: number, description: "The part of that time that was read. Below 1, the cells are estimates"}
        cells:
          type: array
          description: Those with any time, by their centres
          items:
            type: object
            required: [x, y, seconds]
            properties: {x: {type: number}, y: {type: number}, seconds: {type: number, description: Summed over the tags}}
    State: {enum: [heard, weak, silent, never_heard]}
    KnownTag:
      type: object
      description: What is not known is null
      required: [tag, name, time, x, y, state]
      properties:
        tag: {type: string}
        name: {type: [string, "null"]}
        time: {type: [string, "null"], format: date-time, description: Of its last packet}
        position_time: {type: [string, "null"], format: date-time, description: Of its last position}
        x: {type: [number, "null"]}
        y: {type: [number, "null"]}
        z: {type: [number, "null"]}
        radius95_m: {type: [number, "null"]}
        calibrated: {type: [boolean, "null"]}
        zones: {type: [array, "null"], items: {type: string}, description: Those of its last position}
        moving: {type: [boolean, "null"]}
        snr_db: {type: [number, "null"]}
        packets_per_s: {type: [number, "null"]}
        payload: {type: [string, "null"]}
        values: {type: [object, "null"], additionalProperties: {type: number}}
        state: {$ref: "#/components/schemas/State"}
    Values: {type: object, description: "The payload's fields, by name", additionalProperties: {type: number}}
    Positions: {type: array, items: {$ref: "#/components/schemas/Position"}}
    Position:
      type: object
      description: x, y and radius95_m come from one packet alone
      required: [tag, time, x, y, radius95_m, ambiguous, calibrated, track]
      properties:
        tag: {type: string}
        name: {type: string}
        time: {type: string, format: date-time}
        x: {type: number}
        y: {type: number}
        z: {type: number, description: Only where the height is solved}
        radius95_m: {type: number}
        height95_m: {type: number, description: "How far above or below z the tag should be, 95 times in 100"}
        ambiguous: {type: boolean, description: A mirror image or a grating lobe is nearly as likely}
        calibrated: {type: boolean}
        track:
          type: object
          description: Filtered over the tag's past
          required: [x, y, radius95_m, ambiguous]
          properties:
            x: {type: number}
            y: {type: number}
            z: {type: number}
            radius95_m: {type: number}
            height95_m: {type: number}
            ambiguous: {type: boolean, description: The track may be on the mirror side of an array}
            moving:
              type: boolean
              description: The tag has moved since its packet before. Absent from what release 0.1.0 stored
        zones: {type: array, items: {type: string}, description: "The zones that the tag is in; not in a tag's history"}
        values: {$ref: "#/components/schemas/Values"}
        thinned: {const: true, description: History keeps only some of the positions around this one}
        truth: {$ref: "#/components/schemas/Point", description: Only in live answers of the demo}
    Event:
      type: object
      required: [tag, time, event, x, y]
      properties:
        tag: {type: string}
        name: {type: string}
        time: {type: string, format: date-time}
        event: {enum: [appear, silent, enter, exit, move, rest]}
        zone: {type: string}
        zone_name: {type: string}
        x: {type: number}
        y: {type: number}
        z: {type: number, description: Only where the site solves heights}
    Detail:
      type: object
      required: [position, links]
      properties:
        position: {$ref: "#/components/schemas/Position"}
        payload: {type: string, description: "Absent, like the links, unless the tag is among the 10,000 heard last"}
        snr_db: {type: number}
        links: {type: array, items: {$ref: "#/components/schemas/Link"}}
    Link:
      type: object
      required: [tx, rx, range_m, snr_db]
      properties:
        tx: {type: string}
        rx: {type: string}
        range_m: {type: number, description: From the transmitter by way of the tag to the receiver}
        angle_deg: {type: number, description: "Off broadside, positive toward the last element; either side of the axis"}
        lobes:
          type: array
          description: The directions that fit the link, best first. Absent for an evenly spaced line
          items:
            type: object
            required: [azimuth_deg, elevation_deg, share]
            properties:
              azimuth_deg: {type: number, description: Anticlockwise from the array's axis}
              elevation_deg: {type: number}
              share: {type: number, description: Its power against that of the best}
        snr_db: {type: number}
        response:
          type: object
          description: >-
            The tag's channel response at any scale, indexed by tone × elements + element. A path of range r gives
            tone n and element m the phase 2π (lead / wavelength_m − n · spacing_hz · (r − baseline) / c). The lead is
            how much nearer the tag is to that element than to the array's position, and the baseline runs from the
            transmitter to the receiver.
          required: [elements, re, im]
          properties:
            elements: {type: integer}
            re: {type: array, items: {type: integer}}
            im: {type: array, items: {type: integer}}
