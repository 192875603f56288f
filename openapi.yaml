# Written by `python -m burstfront.service.contract`.
openapi: 3.1.0
info:
  title: Burstfront
  version: 0.3.0
  description: 'Upload a map, submit a job, poll it, and fetch the Pareto frontier of district plans.


    Everything under `/v1` needs `Authorization: Bearer KEY`, and what another user owns answers 404,
    unless it is a public map.

    Each operation''s `security` names the scope that the key needs.

    Under `/shared` a link''s token opens one job without a key. Errors are `application/problem+json`.

    An unknown field in a body is an error. Ids are opaque, times are UTC, and 0.01 means 1%.

    '
  license:
    name: MIT
    identifier: MIT
servers:
- url: /
security:
- key: []
tags:
- name: Maps
- name: Criteria
- name: Jobs
- name: Results
- name: Share links
- name: Saved plans
- name: Accounts
- name: Webhooks
- name: Operations
- name: Viewer
paths:
  /v1/maps:
    post:
      operationId: upload_map
      tags:
      - Maps
      summary: Upload a map.
      description: It is read in the background. Poll `Location` until `status` is `ready` or `failed`.
      parameters:
      - name: Idempotency-Key
        in: header
        description: Retries with the same key and content get the first one's result.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/MapUpload'
      responses:
        '202':
          description: Accepted.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Map'
              example:
                id: 5f0c2a9be1d34c7a80b6f213
                name: iowa.zip
                status: ready
                visibility: private
                units: 99
                edges: 222
                population: 3190369
                columns:
                - GEOID
                - NAME
                - POP20
                - CD2021
                numeric_columns:
                - GEOID
                - POP20
                - CD2021
                titles:
                  CD2021: Districts of 2021
                layers: []
                has_shapes: true
                links: []
                revision: 1
                checksum: 3a7bd3e2360a3d293a7bd3e2360a3d293a7bd3e2360a3d293a7bd3e2360a3d29
                warnings: []
                error: null
                created_at: '2026-01-15T09:30:00Z'
          headers:
            Location:
              $ref: '#/components/headers/Location'
            Retry-After:
              $ref: '#/components/headers/Retry-After'
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/NotAForm'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
    get:
      operationId: list_maps
      tags:
      - Maps
      summary: List your maps, or the public ones, newest first.
      parameters:
      - name: limit
        in: query
        description: Items per page.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 50
      - name: before
        in: query
        description: Set by the `next` link.
        schema:
          type: integer
          minimum: 0
          exclusiveMaximum: 9007199254740992
      - name: status
        in: query
        schema:
          enum:
          - queued
          - running
          - ready
          - failed
          type: string
      - name: name
        in: query
        description: Only the maps with exactly this name.
        schema:
          type: string
      - name: visibility
        in: query
        description: '`public` lists the public maps, whoever owns them.'
        schema:
          enum:
          - private
          - public
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MapList'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/maps/{id}:
    get:
      operationId: get_map
      tags:
      - Maps
      summary: Read a map's status, totals, columns and warnings.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Map'
              example:
                id: 5f0c2a9be1d34c7a80b6f213
                name: iowa.zip
                status: ready
                visibility: private
                units: 99
                edges: 222
                population: 3190369
                columns:
                - GEOID
                - NAME
                - POP20
                - CD2021
                numeric_columns:
                - GEOID
                - POP20
                - CD2021
                titles:
                  CD2021: Districts of 2021
                layers: []
                has_shapes: true
                links: []
                revision: 1
                checksum: 3a7bd3e2360a3d293a7bd3e2360a3d293a7bd3e2360a3d293a7bd3e2360a3d29
                warnings: []
                error: null
                created_at: '2026-01-15T09:30:00Z'
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
            Retry-After:
              $ref: '#/components/headers/Retry-After'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
            Retry-After:
              $ref: '#/components/headers/Retry-After'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
    patch:
      operationId: change_map
      tags:
      - Maps
      summary: Make a map public, or private again. For administrators.
      description: Every user can read all of a public map's columns, search it and save plans on it.
        Their jobs and plans stay their own, and keep the map from being deleted or made private.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MapChanges'
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Map'
              example:
                id: 5f0c2a9be1d34c7a80b6f213
                name: iowa.zip
                status: ready
                visibility: private
                units: 99
                edges: 222
                population: 3190369
                columns:
                - GEOID
                - NAME
                - POP20
                - CD2021
                numeric_columns:
                - GEOID
                - POP20
                - CD2021
                titles:
                  CD2021: Districts of 2021
                layers: []
                has_shapes: true
                links: []
                revision: 1
                checksum: 3a7bd3e2360a3d293a7bd3e2360a3d293a7bd3e2360a3d293a7bd3e2360a3d29
                warnings: []
                error: null
                created_at: '2026-01-15T09:30:00Z'
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '413':
          $ref: '#/components/responses/TooLarge'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
    delete:
      operationId: delete_map
      tags:
      - Maps
      summary: Delete a map.
      description: One that has jobs or saved plans is refused with 409, unless `cascade` is set and all
        are yours.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: cascade
        in: query
        description: Delete your jobs and saved plans on it too.
        schema:
          type: boolean
          default: false
      responses:
        '204':
          description: Done.
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '413':
          $ref: '#/components/responses/TooLarge'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
  /v1/maps/{id}/units.geojson:
    get:
      operationId: get_units
      tags:
      - Maps
      summary: Download the units, with all their columns.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: simplify
        in: query
        description: Metres. Shared borders stay shared.
        schema:
          type: number
          maximum: 1000000.0
          minimum: 0
          default: 0
      - name: bbox
        in: query
        description: '`WEST,SOUTH,EAST,NORTH`: only the units that meet this box, uncut.'
        schema:
          type: string
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/geo+json:
              schema:
                type: object
                additionalProperties: true
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/maps/{id}/graph.json:
    get:
      operationId: get_graph
      tags:
      - Maps
      summary: Download the dual graph, as GerryChain's `Graph.from_json` reads it.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: true
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/maps/{id}/outlines.json:
    get:
      operationId: get_map_outlines
      tags:
      - Maps
      summary: Read the units as the viewer draws them. The form may change.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: true
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/columns:
    post:
      operationId: list_file_columns
      tags:
      - Maps
      summary: List a map file's columns, so that a form can offer them. Nothing is stored.
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/FileToPreview'
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FileColumns'
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/NotAForm'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
  /v1/maps/{id}/attributes:
    post:
      operationId: join_attributes
      tags:
      - Maps
      summary: Join a table's columns to a map, on the unit id.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/TableUpload'
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JoinedMap'
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/NotAForm'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
  /v1/maps/{id}/plans:
    post:
      operationId: upload_plan
      tags:
      - Maps
      summary: Upload a plan, whose `name` then works like a column.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/PlanUpload'
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UploadedPlan'
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/NotAForm'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
  /v1/maps/{id}/edges:
    patch:
      operationId: change_edges
      tags:
      - Maps
      summary: Add and remove edges, such as a bridge or an island's link. The map must stay connected.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      requestBody:
        required: false
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/EdgeChanges'
            example:
              add:
              - - '19001'
                - '19009'
              remove: []
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Map'
              example:
                id: 5f0c2a9be1d34c7a80b6f213
                name: iowa.zip
                status: ready
                visibility: private
                units: 99
                edges: 222
                population: 3190369
                columns:
                - GEOID
                - NAME
                - POP20
                - CD2021
                numeric_columns:
                - GEOID
                - POP20
                - CD2021
                titles:
                  CD2021: Districts of 2021
                layers: []
                has_shapes: true
                links: []
                revision: 1
                checksum: 3a7bd3e2360a3d293a7bd3e2360a3d293a7bd3e2360a3d293a7bd3e2360a3d29
                warnings: []
                error: null
                created_at: '2026-01-15T09:30:00Z'
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '413':
          $ref: '#/components/responses/TooLarge'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
  /v1/maps/{id}/layers:
    post:
      operationId: upload_layer
      tags:
      - Maps
      summary: 'Lay another file over a map: counts, points, regions, communities or blocks.'
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/LayerUpload'
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ChangedMap'
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '413':
          $ref: '#/components/responses/TooLarge'
        '415':
          $ref: '#/components/responses/NotAForm'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
  /v1/maps/{id}/layers/{name}:
    delete:
      operationId: delete_layer
      tags:
      - Maps
      summary: Delete a layer of communities, or the layer `blocks`. Jobs that exist keep it.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: name
        in: path
        required: true
        schema:
          type: string
      responses:
        '204':
          description: Done.
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '413':
          $ref: '#/components/responses/TooLarge'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
  /v1/maps/{id}/columns:
    post:
      operationId: add_column
      tags:
      - Maps
      summary: Make a column from a map's own, or give a column a title.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewColumn'
            example:
              name: COUNTY
              id_prefix: 5
              title: County
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ChangedMap'
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '413':
          $ref: '#/components/responses/TooLarge'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
  /v1/maps/{id}/columns/{name}:
    delete:
      operationId: delete_column
      tags:
      - Maps
      summary: Delete a column. Jobs that exist keep it.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: name
        in: path
        required: true
        schema:
          type: string
      responses:
        '204':
          description: Done.
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '413':
          $ref: '#/components/responses/TooLarge'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
  /v1/maps/{id}/offered-columns:
    get:
      operationId: list_offered_columns
      tags:
      - Maps
      summary: List the columns that Census ids or the data of Dave's Redistricting imply.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OfferedColumns'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/maps/{id}/tiles/{z}/{x}/{y}.mvt:
    get:
      operationId: get_units_tile
      tags:
      - Maps
      summary: Read a vector tile of the units.
      description: Its layer `units` has each unit's `id`. A tile away from the map is empty.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: z
        in: path
        required: true
        schema:
          type: integer
          minimum: 0
      - name: x
        in: path
        required: true
        schema:
          type: integer
          minimum: 0
      - name: 'y'
        in: path
        required: true
        schema:
          type: integer
          minimum: 0
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/vnd.mapbox-vector-tile:
              schema:
                type: string
                format: binary
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/criteria:
    get:
      operationId: list_criteria
      tags:
      - Criteria
      summary: List the criteria, with their definitions, options and default goals.
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Catalogue'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/maps/{id}/scores:
    post:
      operationId: score
      tags:
      - Criteria
      summary: Score any plan, valid or not, with figures for each district.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ScoreRequest'
            example:
              plan:
                column: CD2021
              objectives:
              - criterion: population_deviation
              - criterion: polsby_popper
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ScoreDocument'
              example:
                scores:
                  population_deviation: 6.6e-05
                  polsby_popper: 0.2753
                districts:
                - district: 1
                  population: 797584
                  deviation: -1.0e-05
                  units: 20
                  contiguous: true
                  pieces: 1
                  enclosed: false
                  area: 28500000000.0
                  perimeter: 1100000.0
                  scores:
                    polsby_popper: 0.296
                contiguous: true
                detached_pieces: 0
                enclosed_districts: 0
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '413':
          $ref: '#/components/responses/TooLarge'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs:
    post:
      operationId: submit_job
      tags:
      - Jobs
      summary: Submit a search.
      description: A request that cannot work on its map is refused here. Poll `Location` until `status`
        is neither `queued` nor `running`.
      parameters:
      - name: Idempotency-Key
        in: header
        description: Retries with the same key and content get the first one's result.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/JobSubmission'
            example:
              map: 5f0c2a9be1d34c7a80b6f213
              districts: 4
              tolerance: 0.01
              objectives:
              - criterion: population_deviation
              - criterion: polsby_popper
              start:
              - column: CD2021
              seed: 1
              stop:
                bursts: 10000
              name: Congress, second hearing
              metadata:
                case: 2026-14
      responses:
        '202':
          description: Accepted.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
              example:
                id: c81d4e07a95b42f6b3e0d178
                name: Congress, second hearing
                metadata:
                  case: 2026-14
                status: succeeded
                map: 5f0c2a9be1d34c7a80b6f213
                map_name: iowa.zip
                parent: null
                has_shapes: true
                request:
                  map: 5f0c2a9be1d34c7a80b6f213
                  districts: 4
                  tolerance: 0.01
                  objectives:
                  - criterion: population_deviation
                  - criterion: polsby_popper
                  start:
                  - column: CD2021
                  seed: 1
                  stop:
                    bursts: 10000
                progress:
                  fraction: 1.0
                  bursts: 10000
                  steps: 100000
                  cpu_seconds: 2.1
                frontier_size: 1
                stop_reason: bursts
                starts:
                - scores:
                    population_deviation: 6.6e-05
                    polsby_popper: 0.2753
                  dominated_by:
                  - 9b1e64c0d27f5a83e4c1
                  beaten_by:
                  - 9b1e64c0d27f5a83e4c1
                thinned: false
                agreement: null
                repeat:
                  request:
                    map: 5f0c2a9be1d34c7a80b6f213
                    districts: 4
                    tolerance: 0.01
                    objectives:
                    - criterion: population_deviation
                    - criterion: polsby_popper
                    start:
                    - column: CD2021
                    seed: 1
                    stop:
                      bursts: 10000
                  bursts:
                  - 10000
                  map_checksum: 3a7bd3e2360a3d293a7bd3e2360a3d293a7bd3e2360a3d293a7bd3e2360a3d29
                  version: 0.3.0
                  exact: true
                warnings: []
                error: null
                created_at: '2026-01-15T09:30:00Z'
                started_at: '2026-01-15T09:30:00Z'
                finished_at: '2026-01-15T09:30:00Z'
          headers:
            Location:
              $ref: '#/components/headers/Location'
            Retry-After:
              $ref: '#/components/headers/Retry-After'
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '413':
          $ref: '#/components/responses/TooLarge'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
    get:
      operationId: list_jobs
      tags:
      - Jobs
      summary: List your jobs, newest first.
      description: A page of very large jobs holds fewer than `limit`. `/v1/job-briefs` is far quicker.
      parameters:
      - name: limit
        in: query
        description: Items per page.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 50
      - name: before
        in: query
        description: Set by the `next` link.
        schema:
          type: integer
          minimum: 0
          exclusiveMaximum: 9007199254740992
      - name: status
        in: query
        description: Only the jobs with one of these.
        schema:
          type: array
          items:
            enum:
            - queued
            - running
            - succeeded
            - failed
            - cancelled
            type: string
          default: []
      - name: map
        in: query
        description: Only the jobs on this map.
        schema:
          type: string
      - name: name
        in: query
        description: Only the jobs with exactly this name.
        schema:
          type: string
      - name: parent
        in: query
        description: Only the follow-ups of this job.
        schema:
          type: string
      - name: metadata
        in: query
        description: '`KEY:VALUE`. Only those that have every such pair.'
        schema:
          type: array
          items:
            type: string
            maxLength: 1000
            pattern: ^[^\x00]*$
          maxItems: 10
          default: []
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobList'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/job-briefs:
    get:
      operationId: list_job_briefs
      tags:
      - Jobs
      summary: List your jobs in brief, newest first.
      parameters:
      - name: limit
        in: query
        description: Items per page.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 50
      - name: before
        in: query
        description: Set by the `next` link.
        schema:
          type: integer
          minimum: 0
          exclusiveMaximum: 9007199254740992
      - name: status
        in: query
        description: Only the jobs with one of these.
        schema:
          type: array
          items:
            enum:
            - queued
            - running
            - succeeded
            - failed
            - cancelled
            type: string
          default: []
      - name: map
        in: query
        description: Only the jobs on this map.
        schema:
          type: string
      - name: name
        in: query
        description: Only the jobs with exactly this name.
        schema:
          type: string
      - name: parent
        in: query
        description: Only the follow-ups of this job.
        schema:
          type: string
      - name: metadata
        in: query
        description: '`KEY:VALUE`. Only those that have every such pair.'
        schema:
          type: array
          items:
            type: string
            maxLength: 1000
            pattern: ^[^\x00]*$
          maxItems: 10
          default: []
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobBriefList'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs/{id}:
    get:
      operationId: get_job
      tags:
      - Jobs
      summary: Read a job, with its request and its starts.
      description: While it is unfinished, `Retry-After` says when to ask again. To poll, prefer `brief`.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
              example:
                id: c81d4e07a95b42f6b3e0d178
                name: Congress, second hearing
                metadata:
                  case: 2026-14
                status: succeeded
                map: 5f0c2a9be1d34c7a80b6f213
                map_name: iowa.zip
                parent: null
                has_shapes: true
                request:
                  map: 5f0c2a9be1d34c7a80b6f213
                  districts: 4
                  tolerance: 0.01
                  objectives:
                  - criterion: population_deviation
                  - criterion: polsby_popper
                  start:
                  - column: CD2021
                  seed: 1
                  stop:
                    bursts: 10000
                progress:
                  fraction: 1.0
                  bursts: 10000
                  steps: 100000
                  cpu_seconds: 2.1
                frontier_size: 1
                stop_reason: bursts
                starts:
                - scores:
                    population_deviation: 6.6e-05
                    polsby_popper: 0.2753
                  dominated_by:
                  - 9b1e64c0d27f5a83e4c1
                  beaten_by:
                  - 9b1e64c0d27f5a83e4c1
                thinned: false
                agreement: null
                repeat:
                  request:
                    map: 5f0c2a9be1d34c7a80b6f213
                    districts: 4
                    tolerance: 0.01
                    objectives:
                    - criterion: population_deviation
                    - criterion: polsby_popper
                    start:
                    - column: CD2021
                    seed: 1
                    stop:
                      bursts: 10000
                  bursts:
                  - 10000
                  map_checksum: 3a7bd3e2360a3d293a7bd3e2360a3d293a7bd3e2360a3d293a7bd3e2360a3d29
                  version: 0.3.0
                  exact: true
                warnings: []
                error: null
                created_at: '2026-01-15T09:30:00Z'
                started_at: '2026-01-15T09:30:00Z'
                finished_at: '2026-01-15T09:30:00Z'
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
            Retry-After:
              $ref: '#/components/headers/Retry-After'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
            Retry-After:
              $ref: '#/components/headers/Retry-After'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
    delete:
      operationId: delete_job
      tags:
      - Jobs
      summary: Delete a job with its results and share links. If it is running, it stops.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '204':
          description: Done.
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '413':
          $ref: '#/components/responses/TooLarge'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
  /v1/jobs/{id}/brief:
    get:
      operationId: get_job_brief
      tags:
      - Jobs
      summary: Read a job's status and progress, in an answer that is always small.
      description: While it is unfinished, `Retry-After` says when to ask again.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobBrief'
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
            Retry-After:
              $ref: '#/components/headers/Retry-After'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
            Retry-After:
              $ref: '#/components/headers/Retry-After'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs/{id}/cancel:
    post:
      operationId: cancel_job
      tags:
      - Jobs
      summary: Stop a job, and keep the frontier of its last checkpoint.
      description: A job that has already ended is returned as it is.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
              example:
                id: c81d4e07a95b42f6b3e0d178
                name: Congress, second hearing
                metadata:
                  case: 2026-14
                status: succeeded
                map: 5f0c2a9be1d34c7a80b6f213
                map_name: iowa.zip
                parent: null
                has_shapes: true
                request:
                  map: 5f0c2a9be1d34c7a80b6f213
                  districts: 4
                  tolerance: 0.01
                  objectives:
                  - criterion: population_deviation
                  - criterion: polsby_popper
                  start:
                  - column: CD2021
                  seed: 1
                  stop:
                    bursts: 10000
                progress:
                  fraction: 1.0
                  bursts: 10000
                  steps: 100000
                  cpu_seconds: 2.1
                frontier_size: 1
                stop_reason: bursts
                starts:
                - scores:
                    population_deviation: 6.6e-05
                    polsby_popper: 0.2753
                  dominated_by:
                  - 9b1e64c0d27f5a83e4c1
                  beaten_by:
                  - 9b1e64c0d27f5a83e4c1
                thinned: false
                agreement: null
                repeat:
                  request:
                    map: 5f0c2a9be1d34c7a80b6f213
                    districts: 4
                    tolerance: 0.01
                    objectives:
                    - criterion: population_deviation
                    - criterion: polsby_popper
                    start:
                    - column: CD2021
                    seed: 1
                    stop:
                      bursts: 10000
                  bursts:
                  - 10000
                  map_checksum: 3a7bd3e2360a3d293a7bd3e2360a3d293a7bd3e2360a3d293a7bd3e2360a3d29
                  version: 0.3.0
                  exact: true
                warnings: []
                error: null
                created_at: '2026-01-15T09:30:00Z'
                started_at: '2026-01-15T09:30:00Z'
                finished_at: '2026-01-15T09:30:00Z'
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '413':
          $ref: '#/components/responses/TooLarge'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
  /v1/jobs/{id}/comparisons:
    post:
      operationId: compare_plans
      tags:
      - Jobs
      summary: Score plans by a job's criteria, judge them by its rules, and rank them by its frontier.
      description: Nothing is stored. While the job runs, the frontier is that of its last checkpoint.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ComparisonRequest'
            example:
              plans:
              - column: CD2021
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Comparisons'
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '413':
          $ref: '#/components/responses/TooLarge'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs/{id}/follow-ups:
    post:
      operationId: submit_follow_up
      tags:
      - Jobs
      summary: 'Search on from this job''s frontier: on two scores within limits, or with a rule relaxed.'
      description: Or improve any plan by this job's criteria. The new job's `parent` is this one.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: Retries with the same key and content get the first one's result.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: false
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FollowUpSubmission'
            example:
              trade:
              - polsby_popper
              - population_deviation
              limits:
                population_deviation: 0.001
              stop:
                bursts: 1000
      responses:
        '202':
          description: Accepted.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
              example:
                id: c81d4e07a95b42f6b3e0d178
                name: Congress, second hearing
                metadata:
                  case: 2026-14
                status: succeeded
                map: 5f0c2a9be1d34c7a80b6f213
                map_name: iowa.zip
                parent: null
                has_shapes: true
                request:
                  map: 5f0c2a9be1d34c7a80b6f213
                  districts: 4
                  tolerance: 0.01
                  objectives:
                  - criterion: population_deviation
                  - criterion: polsby_popper
                  start:
                  - column: CD2021
                  seed: 1
                  stop:
                    bursts: 10000
                progress:
                  fraction: 1.0
                  bursts: 10000
                  steps: 100000
                  cpu_seconds: 2.1
                frontier_size: 1
                stop_reason: bursts
                starts:
                - scores:
                    population_deviation: 6.6e-05
                    polsby_popper: 0.2753
                  dominated_by:
                  - 9b1e64c0d27f5a83e4c1
                  beaten_by:
                  - 9b1e64c0d27f5a83e4c1
                thinned: false
                agreement: null
                repeat:
                  request:
                    map: 5f0c2a9be1d34c7a80b6f213
                    districts: 4
                    tolerance: 0.01
                    objectives:
                    - criterion: population_deviation
                    - criterion: polsby_popper
                    start:
                    - column: CD2021
                    seed: 1
                    stop:
                      bursts: 10000
                  bursts:
                  - 10000
                  map_checksum: 3a7bd3e2360a3d293a7bd3e2360a3d293a7bd3e2360a3d293a7bd3e2360a3d29
                  version: 0.3.0
                  exact: true
                warnings: []
                error: null
                created_at: '2026-01-15T09:30:00Z'
                started_at: '2026-01-15T09:30:00Z'
                finished_at: '2026-01-15T09:30:00Z'
          headers:
            Location:
              $ref: '#/components/headers/Location'
            Retry-After:
              $ref: '#/components/headers/Retry-After'
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '413':
          $ref: '#/components/responses/TooLarge'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
  /v1/jobs/{id}/frontier:
    get:
      operationId: get_frontier
      tags:
      - Results
      summary: Read the frontier. While the job runs, that of its last checkpoint.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: assignments
        in: query
        description: Add each plan's `assignment`.
        schema:
          type: boolean
          default: false
      - name: shortlist
        in: query
        description: At most this many plans that a commission could defend, and that differ as maps.
          An all-rounder comes first, and extremes last. Always the same for one frontier.
        schema:
          type: integer
          minimum: 1
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FrontierDocument'
              example:
                objectives:
                - name: population_deviation
                  goal: min
                  best: 2.1e-05
                  bound: null
                  optimal: false
                - name: polsby_popper
                  goal: max
                  best: 0.2912
                  bound: null
                  optimal: false
                plans:
                - id: 9b1e64c0d27f5a83e4c1
                  scores:
                    population_deviation: 2.1e-05
                    polsby_popper: 0.2912
                starts:
                - scores:
                    population_deviation: 6.6e-05
                    polsby_popper: 0.2753
                  dominated_by:
                  - 9b1e64c0d27f5a83e4c1
                  beaten_by:
                  - 9b1e64c0d27f5a83e4c1
                thinned: false
                agreement: null
                repeat:
                  request:
                    map: 5f0c2a9be1d34c7a80b6f213
                    districts: 4
                    tolerance: 0.01
                    objectives:
                    - criterion: population_deviation
                    - criterion: polsby_popper
                    start:
                    - column: CD2021
                    seed: 1
                    stop:
                      bursts: 10000
                  bursts:
                  - 10000
                  map_checksum: 3a7bd3e2360a3d293a7bd3e2360a3d293a7bd3e2360a3d293a7bd3e2360a3d29
                  version: 0.3.0
                  exact: true
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs/{id}/frontier.geojson:
    get:
      operationId: get_frontier_geojson
      tags:
      - Results
      summary: Download the frontier as one feature per district per plan.
      description: 'The properties are flat: `plan`, `district`, `population` and the plan''s scores.'
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: simplify
        in: query
        description: Metres. Shared borders stay shared.
        schema:
          type: number
          maximum: 1000000.0
          minimum: 0
          default: 0
      - name: plan
        in: query
        description: Only these plans, in this order. By default all.
        schema:
          type: array
          items:
            type: string
          default: []
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/geo+json:
              schema:
                type: object
                additionalProperties: true
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs/{id}/frontier.csv:
    get:
      operationId: get_frontier_csv
      tags:
      - Results
      summary: Download the frontier's scores and measures, one row per plan.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            text/csv:
              schema:
                type: string
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs/{id}/samples:
    get:
      operationId: get_samples
      tags:
      - Results
      summary: Read the scores of the ordinary plans that `samples` asked for, as far as they are done.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: limit
        in: query
        description: At most so many, evenly spaced.
        schema:
          type: integer
          minimum: 1
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SamplesDocument'
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs/{id}/history:
    get:
      operationId: get_history
      tags:
      - Results
      summary: Read each run's hypervolume and frontier size against the work done.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HistoryDocument'
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs/{id}/plans/{plan}:
    get:
      operationId: get_plan
      tags:
      - Results
      summary: Read a plan of the frontier, with its districts and assignment.
      description: While the job runs, a plan that a later one dominates is no longer found.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: plan
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PlanDocument'
              example:
                id: 9b1e64c0d27f5a83e4c1
                scores:
                  population_deviation: 2.1e-05
                  polsby_popper: 0.2912
                districts:
                - district: 1
                  population: 797584
                  deviation: -1.0e-05
                  units: 20
                  contiguous: true
                  pieces: 1
                  enclosed: false
                  area: 28500000000.0
                  perimeter: 1100000.0
                  scores:
                    polsby_popper: 0.296
                contiguous: true
                detached_pieces: 0
                enclosed_districts: 0
                assignment:
                  '19001': 3
                  '19003': 3
                  '19005': 2
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs/{id}/plans/{plan}.geojson:
    get:
      operationId: get_plan_geojson
      tags:
      - Results
      summary: Download a plan as one feature per district.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: plan
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: simplify
        in: query
        description: Metres. Shared borders stay shared.
        schema:
          type: number
          maximum: 1000000.0
          minimum: 0
          default: 0
      responses:
        '200':
          description: Done.
          content:
            application/geo+json:
              schema:
                type: object
                additionalProperties: true
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs/{id}/plans/{plan}.csv:
    get:
      operationId: get_plan_csv
      tags:
      - Results
      summary: Download a plan as a block assignment file.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: plan
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: level
        in: query
        description: '`blocks` gives a row for each block of the map''s layer of blocks.'
        schema:
          enum:
          - units
          - blocks
          type: string
          default: units
      responses:
        '200':
          description: Done.
          content:
            text/csv:
              schema:
                type: string
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs/{id}/plans/{plan}.gpkg:
    get:
      operationId: get_plan_geopackage
      tags:
      - Results
      summary: Download a plan's districts as a GeoPackage.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: plan
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: simplify
        in: query
        description: Metres. Shared borders stay shared.
        schema:
          type: number
          maximum: 1000000.0
          minimum: 0
          default: 0
      responses:
        '200':
          description: Done.
          content:
            application/geopackage+sqlite3:
              schema:
                type: string
                format: binary
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs/{id}/plans/{plan}.zip:
    get:
      operationId: get_plan_shapefile
      tags:
      - Results
      summary: Download a plan's districts as a zipped shapefile.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: plan
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: simplify
        in: query
        description: Metres. Shared borders stay shared.
        schema:
          type: number
          maximum: 1000000.0
          minimum: 0
          default: 0
      responses:
        '200':
          description: Done.
          content:
            application/zip:
              schema:
                type: string
                format: binary
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs/{id}/starts/{start}:
    get:
      operationId: get_start
      tags:
      - Results
      summary: Read a starting plan as it was given. They count from 0, in the order of `starts`.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: start
        in: path
        required: true
        schema:
          type: string
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PlanDocument'
              example:
                id: 9b1e64c0d27f5a83e4c1
                scores:
                  population_deviation: 2.1e-05
                  polsby_popper: 0.2912
                districts:
                - district: 1
                  population: 797584
                  deviation: -1.0e-05
                  units: 20
                  contiguous: true
                  pieces: 1
                  enclosed: false
                  area: 28500000000.0
                  perimeter: 1100000.0
                  scores:
                    polsby_popper: 0.296
                contiguous: true
                detached_pieces: 0
                enclosed_districts: 0
                assignment:
                  '19001': 3
                  '19003': 3
                  '19005': 2
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs/{id}/outlines.json:
    get:
      operationId: get_job_outlines
      tags:
      - Results
      summary: Read the job's units as the viewer draws them. The form may change.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: true
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs/{id}/tradeoff:
    get:
      operationId: get_tradeoff
      tags:
      - Results
      summary: Read the frontier on two scores, within limits on the rest, with the price of each step.
      description: It shows what this search found. A follow-up with the same question may find lower
        prices.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: x
        in: query
        description: An objective, or a measure that has a `goal`.
        required: true
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      - name: 'y'
        in: query
        description: Another.
        required: true
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      - name: limit
        in: query
        description: '`NAME:VALUE`. Only the plans that score this or better. May be repeated.'
        schema:
          type: array
          items:
            type: string
            maxLength: 300
            pattern: ^[^\x00]*$
          maxItems: 32
          default: []
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Tradeoff'
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs/{id}/plans/{plan}.html:
    get:
      operationId: get_packet
      tags:
      - Results
      summary: 'Download a plan''s packet: one printable page that needs no network.'
      description: It has a map of the whole and of each district, the tables, the splits, the changes
        from the starting plan, the definitions, and the request that repeats the result.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: plan
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: regions
        in: query
        description: A column whose regions are drawn and whose splits are listed.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      responses:
        '200':
          description: Done.
          content:
            text/html:
              schema:
                type: string
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs/{id}/packet.html:
    get:
      operationId: get_any_packet
      tags:
      - Results
      summary: Download the packet of a starting, saved or uploaded plan, by this job's criteria.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: regions
        in: query
        description: A column whose regions are drawn and whose splits are listed.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      - name: plan
        in: query
        description: The id of a plan of the frontier.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      - name: start
        in: query
        description: A starting plan, counted from 0.
        schema:
          type: integer
          maximum: 1000000
          minimum: 0
      - name: saved
        in: query
        description: The id of a saved plan. Not under a link.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      - name: column
        in: query
        description: A plan of the map. Not under a share link.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      responses:
        '200':
          description: Done.
          content:
            text/html:
              schema:
                type: string
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs/{id}/plans/{plan}/tiles/{z}/{x}/{y}.mvt:
    get:
      operationId: get_plan_tile
      tags:
      - Results
      summary: Read a vector tile of a plan.
      description: Its layer `districts` has the properties of the plan's GeoJSON.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: plan
        in: path
        required: true
        schema:
          type: string
      - name: z
        in: path
        required: true
        schema:
          type: integer
          minimum: 0
      - name: x
        in: path
        required: true
        schema:
          type: integer
          minimum: 0
      - name: 'y'
        in: path
        required: true
        schema:
          type: integer
          minimum: 0
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/vnd.mapbox-vector-tile:
              schema:
                type: string
                format: binary
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs/{id}/plans/{plan}/tiles.json:
    get:
      operationId: get_plan_tile_set
      tags:
      - Results
      summary: Read the address and bounds of a plan's tiles, as TileJSON.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: plan
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TileSet'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs/{id}/plans/{plan}/locate:
    get:
      operationId: locate
      tags:
      - Results
      summary: Find the unit and the district at a point.
      description: A point outside the map gets 404. One on a border gets the unit that is first in the
        map.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: plan
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: lon
        in: query
        description: Degrees east, in WGS 84.
        required: true
        schema:
          type: number
          maximum: 180
          minimum: -180
      - name: lat
        in: query
        description: Degrees north.
        required: true
        schema:
          type: number
          maximum: 90
          minimum: -90
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Location'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/plans:
    post:
      operationId: save_plan
      tags:
      - Saved plans
      summary: Save a plan, from a plan source in JSON or from a file in a form.
      description: 'It need not be valid. It is yours alone, also on a public map, and `{"saved": ID}`
        then names it wherever a plan source is taken.'
      parameters:
      - name: Idempotency-Key
        in: header
        description: Retries with the same key and content get the first one's result.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PlanRequest'
            example:
              map: 5f0c2a9be1d34c7a80b6f213
              name: Enacted
              source:
                column: CD2021
              locked:
              - 1
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/PlanForm'
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SavedPlan'
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '413':
          $ref: '#/components/responses/TooLarge'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
    get:
      operationId: list_plans
      tags:
      - Saved plans
      summary: List your saved plans, newest first.
      parameters:
      - name: limit
        in: query
        description: Items per page.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 50
      - name: before
        in: query
        description: Set by the `next` link.
        schema:
          type: integer
          minimum: 0
          exclusiveMaximum: 9007199254740992
      - name: map
        in: query
        description: Only the plans of this map.
        schema:
          type: string
      - name: name
        in: query
        description: Only the plans with exactly this name.
        schema:
          type: string
      - name: parent
        in: query
        description: Only the plans made from this saved plan.
        schema:
          type: string
      - name: metadata
        in: query
        description: '`KEY:VALUE`. Only those that have every such pair.'
        schema:
          type: array
          items:
            type: string
            maxLength: 1000
            pattern: ^[^\x00]*$
          maxItems: 10
          default: []
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SavedPlanList'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/plans/{id}:
    get:
      operationId: get_saved_plan
      tags:
      - Saved plans
      summary: Read a saved plan, with its scores, its districts and its assignment.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: job
        in: query
        description: Score it by this job's criteria, and judge it by its rules. Without one, the scores
          are `population_deviation` and `polsby_popper`.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SavedPlanDocument'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
    delete:
      operationId: delete_plan
      tags:
      - Saved plans
      summary: Delete a saved plan. Jobs that used it keep their own copies.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '204':
          description: Done.
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '413':
          $ref: '#/components/responses/TooLarge'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
  /v1/plans/{id}.csv:
    get:
      operationId: get_saved_plan_csv
      tags:
      - Saved plans
      summary: Download a saved plan as a block assignment file.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: level
        in: query
        description: '`blocks` gives a row for each block of the map''s layer of blocks.'
        schema:
          enum:
          - units
          - blocks
          type: string
          default: units
      responses:
        '200':
          description: Done.
          content:
            text/csv:
              schema:
                type: string
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/plans/{id}.geojson:
    get:
      operationId: get_saved_plan_geojson
      tags:
      - Saved plans
      summary: Download a saved plan as one feature per district.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: job
        in: query
        description: Score it by this job's criteria, and judge it by its rules. Without one, the scores
          are `population_deviation` and `polsby_popper`.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      - name: simplify
        in: query
        description: Metres. Shared borders stay shared.
        schema:
          type: number
          maximum: 1000000.0
          minimum: 0
          default: 0
      responses:
        '200':
          description: Done.
          content:
            application/geo+json:
              schema:
                type: object
                additionalProperties: true
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/plans/{id}.gpkg:
    get:
      operationId: get_saved_plan_geopackage
      tags:
      - Saved plans
      summary: Download a saved plan's districts as a GeoPackage.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: job
        in: query
        description: Score it by this job's criteria, and judge it by its rules. Without one, the scores
          are `population_deviation` and `polsby_popper`.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      - name: simplify
        in: query
        description: Metres. Shared borders stay shared.
        schema:
          type: number
          maximum: 1000000.0
          minimum: 0
          default: 0
      responses:
        '200':
          description: Done.
          content:
            application/geopackage+sqlite3:
              schema:
                type: string
                format: binary
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/plans/{id}.zip:
    get:
      operationId: get_saved_plan_shapefile
      tags:
      - Saved plans
      summary: Download a saved plan's districts as a zipped shapefile.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: job
        in: query
        description: Score it by this job's criteria, and judge it by its rules. Without one, the scores
          are `population_deviation` and `polsby_popper`.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      - name: simplify
        in: query
        description: Metres. Shared borders stay shared.
        schema:
          type: number
          maximum: 1000000.0
          minimum: 0
          default: 0
      responses:
        '200':
          description: Done.
          content:
            application/zip:
              schema:
                type: string
                format: binary
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/plans/{id}.html:
    get:
      operationId: get_saved_plan_packet
      tags:
      - Saved plans
      summary: 'Download a saved plan''s packet: one printable page that needs no network.'
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: job
        in: query
        description: Score it by this job's criteria, and judge it by its rules. Without one, the scores
          are `population_deviation` and `polsby_popper`.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      - name: regions
        in: query
        description: A column whose regions are drawn and whose splits are listed.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      responses:
        '200':
          description: Done.
          content:
            text/html:
              schema:
                type: string
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/plans/{id}/tiles/{z}/{x}/{y}.mvt:
    get:
      operationId: get_saved_plan_tile
      tags:
      - Saved plans
      summary: Read a vector tile of a saved plan, with the layer `districts`.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: z
        in: path
        required: true
        schema:
          type: integer
          minimum: 0
      - name: x
        in: path
        required: true
        schema:
          type: integer
          minimum: 0
      - name: 'y'
        in: path
        required: true
        schema:
          type: integer
          minimum: 0
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      responses:
        '200':
          description: Done.
          content:
            application/vnd.mapbox-vector-tile:
              schema:
                type: string
                format: binary
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/plans/{id}/tiles.json:
    get:
      operationId: get_saved_plan_tile_set
      tags:
      - Saved plans
      summary: Read the address and bounds of a saved plan's tiles, as TileJSON.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TileSet'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/plans/{id}/locate:
    get:
      operationId: locate_in_saved_plan
      tags:
      - Saved plans
      summary: Find the unit and the saved plan's district at a point.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: lon
        in: query
        description: Degrees east, in WGS 84.
        required: true
        schema:
          type: number
          maximum: 180
          minimum: -180
      - name: lat
        in: query
        description: Degrees north.
        required: true
        schema:
          type: number
          maximum: 90
          minimum: -90
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Location'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs/{id}/shares:
    post:
      operationId: create_share
      tags:
      - Share links
      summary: Make a link that opens this job's viewer and results, read-only, and nothing else.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      requestBody:
        required: false
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ShareRequest'
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Share'
              example:
                id: 7e2b90d4c6a1f3058d9c4b62
                url: https://burstfront.example/shared/TOKEN
                geojson_url: https://burstfront.example/shared/TOKEN/frontier.geojson
                columns:
                - NAME
                expires_at: null
                created_at: '2026-01-15T09:30:00Z'
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '413':
          $ref: '#/components/responses/TooLarge'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
    get:
      operationId: list_shares
      tags:
      - Share links
      summary: List a job's links that have not expired.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: limit
        in: query
        description: Items per page.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 50
      - name: before
        in: query
        description: Set by the `next` link.
        schema:
          type: integer
          minimum: 0
          exclusiveMaximum: 9007199254740992
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ShareList'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs/{id}/shares/{share}:
    delete:
      operationId: revoke_share
      tags:
      - Share links
      summary: Revoke a link, at once.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: share
        in: path
        required: true
        schema:
          type: string
      responses:
        '204':
          description: Done.
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '413':
          $ref: '#/components/responses/TooLarge'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
  /v1/users:
    post:
      operationId: create_user
      tags:
      - Accounts
      summary: Create a user, with a first key. For administrators.
      description: That key has the scopes and the expiry of yours.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UserRequest'
            example:
              name: commission
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NewUser'
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '413':
          $ref: '#/components/responses/TooLarge'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
    get:
      operationId: list_users
      tags:
      - Accounts
      summary: List the users. For administrators.
      parameters:
      - name: limit
        in: query
        description: Items per page.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 50
      - name: before
        in: query
        description: Set by the `next` link.
        schema:
          type: integer
          minimum: 0
          exclusiveMaximum: 9007199254740992
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UserList'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/usage:
    get:
      operationId: get_usage
      tags:
      - Accounts
      summary: See who you are, your quotas, and how much of them you use.
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Usage'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/users/{id}:
    get:
      operationId: get_user
      tags:
      - Accounts
      summary: 'Read a user: yourself, or anybody if you are an administrator.'
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/User'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
    patch:
      operationId: change_user
      tags:
      - Accounts
      summary: Disable or enable a user, or set their quotas. For administrators.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      requestBody:
        required: false
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UserChanges'
            example:
              quotas:
                waiting_jobs: 10
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/User'
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '413':
          $ref: '#/components/responses/TooLarge'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
    delete:
      operationId: delete_user
      tags:
      - Accounts
      summary: Delete a user with all their maps, jobs, plans, keys, links and webhooks. For administrators.
      description: The owner of a public map on which others have jobs or plans is refused with 409.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '204':
          description: Done.
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '413':
          $ref: '#/components/responses/TooLarge'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
  /v1/keys:
    post:
      operationId: create_key
      tags:
      - Accounts
      summary: Create another key for yourself.
      requestBody:
        required: false
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/KeyRequest'
            example:
              name: website
              scopes:
              - read
              expires_in: 86400
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NewKey'
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '409':
          $ref: '#/components/responses/Conflict'
        '413':
          $ref: '#/components/responses/TooLarge'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
    get:
      operationId: list_keys
      tags:
      - Accounts
      summary: List your keys that have not expired.
      parameters:
      - name: limit
        in: query
        description: Items per page.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 50
      - name: before
        in: query
        description: Set by the `next` link.
        schema:
          type: integer
          minimum: 0
          exclusiveMaximum: 9007199254740992
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/KeyList'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/audit:
    get:
      operationId: list_audit_events
      tags:
      - Accounts
      summary: List each time that an administrator made a key for you, even one since revoked.
      parameters:
      - name: limit
        in: query
        description: Items per page.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 50
      - name: before
        in: query
        description: Set by the `next` link.
        schema:
          type: integer
          minimum: 0
          exclusiveMaximum: 9007199254740992
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AuditEventList'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/users/{id}/keys:
    post:
      operationId: create_users_key
      tags:
      - Accounts
      summary: Create a key for a user who has lost theirs. For administrators.
      description: The user sees who made it, among their keys and in their audit log.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      requestBody:
        required: false
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/KeyRequest'
            example:
              name: website
              scopes:
              - read
              expires_in: 86400
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NewKey'
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '413':
          $ref: '#/components/responses/TooLarge'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
  /v1/keys/{id}:
    delete:
      operationId: revoke_key
      tags:
      - Accounts
      summary: Revoke a key, at once.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '204':
          description: Done.
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '413':
          $ref: '#/components/responses/TooLarge'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
  /v1/webhooks:
    post:
      operationId: create_webhook
      tags:
      - Webhooks
      summary: Have a URL called whenever one of your maps or jobs ends.
      description: The body is `{"type", "timestamp", "data"}`, signed as Standard Webhooks specifies.
        An event is sent until the answer is 2xx, for up to three days, and may arrive more than once.
        An answer of 410 disables the webhook.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WebhookRequest'
            example:
              url: https://platform.example/events
              events:
              - job.succeeded
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NewWebhook'
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '409':
          $ref: '#/components/responses/Conflict'
        '413':
          $ref: '#/components/responses/TooLarge'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
    get:
      operationId: list_webhooks
      tags:
      - Webhooks
      summary: List your webhooks, each with its latest deliveries.
      parameters:
      - name: limit
        in: query
        description: Items per page.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 50
      - name: before
        in: query
        description: Set by the `next` link.
        schema:
          type: integer
          minimum: 0
          exclusiveMaximum: 9007199254740992
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookList'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/webhooks/{id}:
    get:
      operationId: get_webhook
      tags:
      - Webhooks
      summary: Read a webhook, with its latest deliveries.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Webhook'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
    delete:
      operationId: delete_webhook
      tags:
      - Webhooks
      summary: Delete a webhook, and the events that still wait for it.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '204':
          description: Done.
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '413':
          $ref: '#/components/responses/TooLarge'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - write
  /v1/webhooks/{id}/deliveries:
    get:
      operationId: list_deliveries
      tags:
      - Webhooks
      summary: List a webhook's deliveries of the last 30 days, newest first.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: limit
        in: query
        description: Items per page.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 50
      - name: before
        in: query
        description: Set by the `next` link.
        schema:
          type: integer
          minimum: 0
          exclusiveMaximum: 9007199254740992
      - name: status
        in: query
        schema:
          enum:
          - pending
          - delivered
          - failed
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeliveryList'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /healthz:
    get:
      operationId: get_health
      tags:
      - Operations
      summary: Tell whether the process is alive.
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
      security: []
  /readyz:
    get:
      operationId: get_readiness
      tags:
      - Operations
      summary: Tell whether PostgreSQL and Redis answer, and there is room for temporary files.
      description: The 503 has `checks` too. With only Redis down the API still works, but no work starts.
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Readiness'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /metrics:
    get:
      operationId: get_metrics
      tags:
      - Operations
      summary: Read the Prometheus metrics.
      responses:
        '200':
          description: Done.
          content:
            text/plain:
              schema:
                type: string
      security: []
  /openapi.yaml:
    get:
      operationId: get_contract
      tags:
      - Operations
      summary: Read this contract.
      responses:
        '200':
          description: Done.
          content:
            application/yaml:
              schema:
                type: object
                additionalProperties: true
      security: []
  /v1/jobs/{id}/view:
    get:
      operationId: get_overview
      tags:
      - Viewer
      summary: Read the job's criteria and columns as the viewer names them. The form may change.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: true
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs/{id}/view/shortlist:
    get:
      operationId: get_shortlist_ids
      tags:
      - Viewer
      summary: Read the ids of the plans that the viewer opens on. The form may change.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: true
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs/{id}/view/plan:
    get:
      operationId: get_plan_view
      tags:
      - Viewer
      summary: Read a plan as the viewer shows it. The form may change.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: regions
        in: query
        description: A column whose regions are drawn and whose splits are listed.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      - name: plan
        in: query
        description: The id of a plan of the frontier.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      - name: start
        in: query
        description: A starting plan, counted from 0.
        schema:
          type: integer
          maximum: 1000000
          minimum: 0
      - name: saved
        in: query
        description: The id of a saved plan. Not under a link.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      - name: column
        in: query
        description: A plan of the map. Not under a share link.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: true
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
    post:
      operationId: score_edited_plan
      tags:
      - Viewer
      summary: Score a plan that is being edited in the viewer. Nothing is stored. The form may change.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/EditedPlan'
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: true
        '400':
          $ref: '#/components/responses/Unreadable'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '413':
          $ref: '#/components/responses/TooLarge'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/jobs/{id}/view/column:
    get:
      operationId: get_column_view
      tags:
      - Viewer
      summary: Read a column of the job's map as the viewer draws it. The form may change.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: name
        in: query
        description: By default the population.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      - name: kind
        in: query
        schema:
          enum:
          - numbers
          - regions
          type: string
          default: numbers
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: true
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /v1/maps/{id}/view/regions:
    get:
      operationId: get_region_counts
      tags:
      - Viewer
      summary: Count the regions in some columns of a map, for the job form. The form may change.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: column
        in: query
        description: Give it once for each column.
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 255
            pattern: ^[^\x00]*$
          maxItems: 20
          default: []
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: true
        '401':
          $ref: '#/components/responses/Unauthorized'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security:
      - key:
        - read
  /shared/{token}/frontier:
    get:
      operationId: get_frontier_by_link
      tags:
      - Share links
      summary: Read the frontier. While the job runs, that of its last checkpoint.
      parameters:
      - name: token
        in: path
        required: true
        schema:
          type: string
      - name: assignments
        in: query
        description: Add each plan's `assignment`.
        schema:
          type: boolean
          default: false
      - name: shortlist
        in: query
        description: At most this many plans that a commission could defend, and that differ as maps.
          An all-rounder comes first, and extremes last. Always the same for one frontier.
        schema:
          type: integer
          minimum: 1
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FrontierDocument'
              example:
                objectives:
                - name: population_deviation
                  goal: min
                  best: 2.1e-05
                  bound: null
                  optimal: false
                - name: polsby_popper
                  goal: max
                  best: 0.2912
                  bound: null
                  optimal: false
                plans:
                - id: 9b1e64c0d27f5a83e4c1
                  scores:
                    population_deviation: 2.1e-05
                    polsby_popper: 0.2912
                starts:
                - scores:
                    population_deviation: 6.6e-05
                    polsby_popper: 0.2753
                  dominated_by:
                  - 9b1e64c0d27f5a83e4c1
                  beaten_by:
                  - 9b1e64c0d27f5a83e4c1
                thinned: false
                agreement: null
                repeat:
                  request:
                    map: 5f0c2a9be1d34c7a80b6f213
                    districts: 4
                    tolerance: 0.01
                    objectives:
                    - criterion: population_deviation
                    - criterion: polsby_popper
                    start:
                    - column: CD2021
                    seed: 1
                    stop:
                      bursts: 10000
                  bursts:
                  - 10000
                  map_checksum: 3a7bd3e2360a3d293a7bd3e2360a3d293a7bd3e2360a3d293a7bd3e2360a3d29
                  version: 0.3.0
                  exact: true
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '404':
          $ref: '#/components/responses/NotFound'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /shared/{token}/frontier.geojson:
    get:
      operationId: get_frontier_geojson_by_link
      tags:
      - Share links
      summary: Download the frontier as one feature per district per plan.
      description: 'The properties are flat: `plan`, `district`, `population` and the plan''s scores.'
      parameters:
      - name: token
        in: path
        required: true
        schema:
          type: string
      - name: simplify
        in: query
        description: Metres. Shared borders stay shared.
        schema:
          type: number
          maximum: 1000000.0
          minimum: 0
          default: 0
      - name: plan
        in: query
        description: Only these plans, in this order. By default all.
        schema:
          type: array
          items:
            type: string
          default: []
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/geo+json:
              schema:
                type: object
                additionalProperties: true
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /shared/{token}/frontier.csv:
    get:
      operationId: get_frontier_csv_by_link
      tags:
      - Share links
      summary: Download the frontier's scores and measures, one row per plan.
      parameters:
      - name: token
        in: path
        required: true
        schema:
          type: string
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            text/csv:
              schema:
                type: string
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '404':
          $ref: '#/components/responses/NotFound'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /shared/{token}/samples:
    get:
      operationId: get_samples_by_link
      tags:
      - Share links
      summary: Read the scores of the ordinary plans that `samples` asked for, as far as they are done.
      parameters:
      - name: token
        in: path
        required: true
        schema:
          type: string
      - name: limit
        in: query
        description: At most so many, evenly spaced.
        schema:
          type: integer
          minimum: 1
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SamplesDocument'
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '404':
          $ref: '#/components/responses/NotFound'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /shared/{token}/history:
    get:
      operationId: get_history_by_link
      tags:
      - Share links
      summary: Read each run's hypervolume and frontier size against the work done.
      parameters:
      - name: token
        in: path
        required: true
        schema:
          type: string
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HistoryDocument'
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '404':
          $ref: '#/components/responses/NotFound'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /shared/{token}/plans/{plan}:
    get:
      operationId: get_plan_by_link
      tags:
      - Share links
      summary: Read a plan of the frontier, with its districts and assignment.
      description: While the job runs, a plan that a later one dominates is no longer found.
      parameters:
      - name: token
        in: path
        required: true
        schema:
          type: string
      - name: plan
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PlanDocument'
              example:
                id: 9b1e64c0d27f5a83e4c1
                scores:
                  population_deviation: 2.1e-05
                  polsby_popper: 0.2912
                districts:
                - district: 1
                  population: 797584
                  deviation: -1.0e-05
                  units: 20
                  contiguous: true
                  pieces: 1
                  enclosed: false
                  area: 28500000000.0
                  perimeter: 1100000.0
                  scores:
                    polsby_popper: 0.296
                contiguous: true
                detached_pieces: 0
                enclosed_districts: 0
                assignment:
                  '19001': 3
                  '19003': 3
                  '19005': 2
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /shared/{token}/plans/{plan}.geojson:
    get:
      operationId: get_plan_geojson_by_link
      tags:
      - Share links
      summary: Download a plan as one feature per district.
      parameters:
      - name: token
        in: path
        required: true
        schema:
          type: string
      - name: plan
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: simplify
        in: query
        description: Metres. Shared borders stay shared.
        schema:
          type: number
          maximum: 1000000.0
          minimum: 0
          default: 0
      responses:
        '200':
          description: Done.
          content:
            application/geo+json:
              schema:
                type: object
                additionalProperties: true
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /shared/{token}/plans/{plan}.csv:
    get:
      operationId: get_plan_csv_by_link
      tags:
      - Share links
      summary: Download a plan as a block assignment file.
      parameters:
      - name: token
        in: path
        required: true
        schema:
          type: string
      - name: plan
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: level
        in: query
        description: '`blocks` gives a row for each block of the map''s layer of blocks.'
        schema:
          enum:
          - units
          - blocks
          type: string
          default: units
      responses:
        '200':
          description: Done.
          content:
            text/csv:
              schema:
                type: string
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /shared/{token}/plans/{plan}.gpkg:
    get:
      operationId: get_plan_geopackage_by_link
      tags:
      - Share links
      summary: Download a plan's districts as a GeoPackage.
      parameters:
      - name: token
        in: path
        required: true
        schema:
          type: string
      - name: plan
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: simplify
        in: query
        description: Metres. Shared borders stay shared.
        schema:
          type: number
          maximum: 1000000.0
          minimum: 0
          default: 0
      responses:
        '200':
          description: Done.
          content:
            application/geopackage+sqlite3:
              schema:
                type: string
                format: binary
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /shared/{token}/plans/{plan}.zip:
    get:
      operationId: get_plan_shapefile_by_link
      tags:
      - Share links
      summary: Download a plan's districts as a zipped shapefile.
      parameters:
      - name: token
        in: path
        required: true
        schema:
          type: string
      - name: plan
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: simplify
        in: query
        description: Metres. Shared borders stay shared.
        schema:
          type: number
          maximum: 1000000.0
          minimum: 0
          default: 0
      responses:
        '200':
          description: Done.
          content:
            application/zip:
              schema:
                type: string
                format: binary
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /shared/{token}/starts/{start}:
    get:
      operationId: get_start_by_link
      tags:
      - Share links
      summary: Read a starting plan as it was given. They count from 0, in the order of `starts`.
      parameters:
      - name: token
        in: path
        required: true
        schema:
          type: string
      - name: start
        in: path
        required: true
        schema:
          type: string
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PlanDocument'
              example:
                id: 9b1e64c0d27f5a83e4c1
                scores:
                  population_deviation: 2.1e-05
                  polsby_popper: 0.2912
                districts:
                - district: 1
                  population: 797584
                  deviation: -1.0e-05
                  units: 20
                  contiguous: true
                  pieces: 1
                  enclosed: false
                  area: 28500000000.0
                  perimeter: 1100000.0
                  scores:
                    polsby_popper: 0.296
                contiguous: true
                detached_pieces: 0
                enclosed_districts: 0
                assignment:
                  '19001': 3
                  '19003': 3
                  '19005': 2
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '404':
          $ref: '#/components/responses/NotFound'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /shared/{token}/outlines.json:
    get:
      operationId: get_job_outlines_by_link
      tags:
      - Share links
      summary: Read the job's units as the viewer draws them. The form may change.
      parameters:
      - name: token
        in: path
        required: true
        schema:
          type: string
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: true
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '404':
          $ref: '#/components/responses/NotFound'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /shared/{token}/tradeoff:
    get:
      operationId: get_tradeoff_by_link
      tags:
      - Share links
      summary: Read the frontier on two scores, within limits on the rest, with the price of each step.
      description: It shows what this search found. A follow-up with the same question may find lower
        prices.
      parameters:
      - name: token
        in: path
        required: true
        schema:
          type: string
      - name: x
        in: query
        description: An objective, or a measure that has a `goal`.
        required: true
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      - name: 'y'
        in: query
        description: Another.
        required: true
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      - name: limit
        in: query
        description: '`NAME:VALUE`. Only the plans that score this or better. May be repeated.'
        schema:
          type: array
          items:
            type: string
            maxLength: 300
            pattern: ^[^\x00]*$
          maxItems: 32
          default: []
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Tradeoff'
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '404':
          $ref: '#/components/responses/NotFound'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /shared/{token}/plans/{plan}.html:
    get:
      operationId: get_packet_by_link
      tags:
      - Share links
      summary: 'Download a plan''s packet: one printable page that needs no network.'
      description: It has a map of the whole and of each district, the tables, the splits, the changes
        from the starting plan, the definitions, and the request that repeats the result.
      parameters:
      - name: token
        in: path
        required: true
        schema:
          type: string
      - name: plan
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: regions
        in: query
        description: A column whose regions are drawn and whose splits are listed.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      responses:
        '200':
          description: Done.
          content:
            text/html:
              schema:
                type: string
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /shared/{token}/packet.html:
    get:
      operationId: get_any_packet_by_link
      tags:
      - Share links
      summary: Download the packet of a starting, saved or uploaded plan, by this job's criteria.
      parameters:
      - name: token
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: regions
        in: query
        description: A column whose regions are drawn and whose splits are listed.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      - name: plan
        in: query
        description: The id of a plan of the frontier.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      - name: start
        in: query
        description: A starting plan, counted from 0.
        schema:
          type: integer
          maximum: 1000000
          minimum: 0
      - name: saved
        in: query
        description: The id of a saved plan. Not under a link.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      - name: column
        in: query
        description: A plan of the map. Not under a share link.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      responses:
        '200':
          description: Done.
          content:
            text/html:
              schema:
                type: string
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /shared/{token}/plans/{plan}/tiles/{z}/{x}/{y}.mvt:
    get:
      operationId: get_plan_tile_by_link
      tags:
      - Share links
      summary: Read a vector tile of a plan.
      description: Its layer `districts` has the properties of the plan's GeoJSON.
      parameters:
      - name: token
        in: path
        required: true
        schema:
          type: string
      - name: plan
        in: path
        required: true
        schema:
          type: string
      - name: z
        in: path
        required: true
        schema:
          type: integer
          minimum: 0
      - name: x
        in: path
        required: true
        schema:
          type: integer
          minimum: 0
      - name: 'y'
        in: path
        required: true
        schema:
          type: integer
          minimum: 0
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/vnd.mapbox-vector-tile:
              schema:
                type: string
                format: binary
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /shared/{token}/plans/{plan}/tiles.json:
    get:
      operationId: get_plan_tile_set_by_link
      tags:
      - Share links
      summary: Read the address and bounds of a plan's tiles, as TileJSON.
      parameters:
      - name: token
        in: path
        required: true
        schema:
          type: string
      - name: plan
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TileSet'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /shared/{token}/plans/{plan}/locate:
    get:
      operationId: locate_by_link
      tags:
      - Share links
      summary: Find the unit and the district at a point.
      description: A point outside the map gets 404. One on a border gets the unit that is first in the
        map.
      parameters:
      - name: token
        in: path
        required: true
        schema:
          type: string
      - name: plan
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: lon
        in: query
        description: Degrees east, in WGS 84.
        required: true
        schema:
          type: number
          maximum: 180
          minimum: -180
      - name: lat
        in: query
        description: Degrees north.
        required: true
        schema:
          type: number
          maximum: 90
          minimum: -90
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Location'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /shared/{token}/job:
    get:
      operationId: get_status_by_link
      tags:
      - Share links
      summary: Read the job's status and progress.
      parameters:
      - name: token
        in: path
        required: true
        schema:
          type: string
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
              example:
                id: c81d4e07a95b42f6b3e0d178
                name: Congress, second hearing
                metadata:
                  case: 2026-14
                status: succeeded
                map: 5f0c2a9be1d34c7a80b6f213
                map_name: iowa.zip
                parent: null
                has_shapes: true
                request:
                  map: 5f0c2a9be1d34c7a80b6f213
                  districts: 4
                  tolerance: 0.01
                  objectives:
                  - criterion: population_deviation
                  - criterion: polsby_popper
                  start:
                  - column: CD2021
                  seed: 1
                  stop:
                    bursts: 10000
                progress:
                  fraction: 1.0
                  bursts: 10000
                  steps: 100000
                  cpu_seconds: 2.1
                frontier_size: 1
                stop_reason: bursts
                starts:
                - scores:
                    population_deviation: 6.6e-05
                    polsby_popper: 0.2753
                  dominated_by:
                  - 9b1e64c0d27f5a83e4c1
                  beaten_by:
                  - 9b1e64c0d27f5a83e4c1
                thinned: false
                agreement: null
                repeat:
                  request:
                    map: 5f0c2a9be1d34c7a80b6f213
                    districts: 4
                    tolerance: 0.01
                    objectives:
                    - criterion: population_deviation
                    - criterion: polsby_popper
                    start:
                    - column: CD2021
                    seed: 1
                    stop:
                      bursts: 10000
                  bursts:
                  - 10000
                  map_checksum: 3a7bd3e2360a3d293a7bd3e2360a3d293a7bd3e2360a3d293a7bd3e2360a3d29
                  version: 0.3.0
                  exact: true
                warnings: []
                error: null
                created_at: '2026-01-15T09:30:00Z'
                started_at: '2026-01-15T09:30:00Z'
                finished_at: '2026-01-15T09:30:00Z'
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
            Retry-After:
              $ref: '#/components/headers/Retry-After'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
            Retry-After:
              $ref: '#/components/headers/Retry-After'
        '404':
          $ref: '#/components/responses/NotFound'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /shared/{token}/brief:
    get:
      operationId: get_brief_by_link
      tags:
      - Share links
      summary: Read the job's status and progress, in an answer that is always small.
      parameters:
      - name: token
        in: path
        required: true
        schema:
          type: string
      - name: If-None-Match
        in: header
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobBrief'
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
            Retry-After:
              $ref: '#/components/headers/Retry-After'
        '304':
          description: Nothing has changed.
          headers:
            ETag:
              $ref: '#/components/headers/ETag'
            Retry-After:
              $ref: '#/components/headers/Retry-After'
        '404':
          $ref: '#/components/responses/NotFound'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /shared/{token}/view:
    get:
      operationId: get_overview_by_link
      tags:
      - Share links
      summary: Read the job's criteria and columns as the viewer names them. The form may change.
      parameters:
      - name: token
        in: path
        required: true
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: true
        '404':
          $ref: '#/components/responses/NotFound'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /shared/{token}/view/shortlist:
    get:
      operationId: get_shortlist_ids_by_link
      tags:
      - Share links
      summary: Read the ids of the plans that the viewer opens on. The form may change.
      parameters:
      - name: token
        in: path
        required: true
        schema:
          type: string
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: true
        '404':
          $ref: '#/components/responses/NotFound'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /shared/{token}/view/plan:
    get:
      operationId: get_plan_view_by_link
      tags:
      - Share links
      summary: Read a plan as the viewer shows it. The form may change.
      parameters:
      - name: token
        in: path
        required: true
        schema:
          type: string
      - name: numbering
        in: query
        description: '`geographic` numbers the districts from north to south, by their centres.'
        schema:
          enum:
          - plan
          - geographic
          type: string
          default: plan
      - name: regions
        in: query
        description: A column whose regions are drawn and whose splits are listed.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      - name: plan
        in: query
        description: The id of a plan of the frontier.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      - name: start
        in: query
        description: A starting plan, counted from 0.
        schema:
          type: integer
          maximum: 1000000
          minimum: 0
      - name: saved
        in: query
        description: The id of a saved plan. Not under a link.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      - name: column
        in: query
        description: A plan of the map. Not under a share link.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: true
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Conflict'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /shared/{token}/view/column:
    get:
      operationId: get_column_view_by_link
      tags:
      - Share links
      summary: Read a column of the job's map as the viewer draws it. The form may change.
      parameters:
      - name: token
        in: path
        required: true
        schema:
          type: string
      - name: name
        in: query
        description: By default the population.
        schema:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
      - name: kind
        in: query
        schema:
          enum:
          - numbers
          - regions
          type: string
          default: numbers
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: true
        '404':
          $ref: '#/components/responses/NotFound'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
components:
  securitySchemes:
    key:
      type: http
      scheme: bearer
  headers:
    ETag:
      description: Send it back as `If-None-Match`, to get 304 while nothing has changed.
      schema:
        type: string
    Location:
      description: The URL to poll.
      schema:
        type: string
    Retry-After:
      description: Seconds to wait before asking again.
      schema:
        type: string
  responses:
    Unreadable:
      description: The body is not JSON, or the upload broke off.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Unauthorized:
      description: The key is missing, unknown, expired or revoked.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Forbidden:
      description: The key lacks the scope, or is not an administrator's.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    NotFound:
      description: It does not exist, or is another user's.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Conflict:
      description: Not in the present state, such as a map that is not ready.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    TooLarge:
      description: Past a limit on size, or the quota of stored bytes.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    NotAForm:
      description: The body is not multipart/form-data.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Invalid:
      description: The request is wrong, or cannot work on its map.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
          example:
            type: about:blank
            title: Unprocessable Entity
            status: 422
            detail: '/districts: This field is required. Add it.'
            errors:
            - pointer: /districts
              detail: This field is required. Add it.
    TooManyRequests:
      description: Past a quota, or past one user's or link's share of the service.
      headers:
        Retry-After:
          $ref: '#/components/headers/Retry-After'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Unavailable:
      description: The service is full, or a server that it depends on is down.
      headers:
        Retry-After:
          $ref: '#/components/headers/Retry-After'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
  schemas:
    Administrator:
      type: object
      properties:
        id:
          type: string
        name:
          type: string
      required:
      - id
      - name
      title: Administrator
    Agreement:
      type: object
      properties:
        shares:
          type: array
          items:
            type: number
          description: Each run's hypervolume over that of all together.
        lowest:
          type: number
        median:
          type: number
        found_twice:
          type: number
          description: The share of the frontier's score vectors that two or more runs found.
      required:
      - shares
      - lowest
      - median
      - found_twice
      title: Agreement
      description: 'How much of the merged frontier each run found alone. Low shares mean: search longer.'
    AuditEvent:
      type: object
      properties:
        id:
          type: string
        type:
          const: key.created
          type: string
        data:
          $ref: '#/components/schemas/KeyCreation'
        created_at:
          type: string
          format: date-time
      required:
      - id
      - type
      - data
      - created_at
      title: AuditEvent
    AuditEventList:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/AuditEvent'
        next:
          anyOf:
          - type: string
          - type: 'null'
          description: The URL of the next page.
      required:
      - items
      - next
      title: AuditEventList
    BrokenRule:
      type: object
      properties:
        rule:
          enum:
          - districts
          - tolerance
          - contiguous
          - keep_together
          - within
          - freeze
          - constraint
          type: string
        name:
          type: string
          description: A constraint's name, or else the rule's.
        value:
          anyOf:
          - type: integer
          - type: number
        min:
          anyOf:
          - type: integer
          - type: number
          - type: 'null'
        max:
          anyOf:
          - type: integer
          - type: number
          - type: 'null'
        districts:
          type: array
          items:
            anyOf:
            - type: integer
            - type: string
          description: Those that break it.
      required:
      - rule
      - name
      - value
      - min
      - max
      title: BrokenRule
    BurstGrowth:
      type: object
      properties:
        factor:
          type: number
          maximum: 1000
          exclusiveMinimum: 1
        every:
          type: integer
          maximum: 1000000000000
          minimum: 1
        max:
          type: integer
          maximum: 1000000
          minimum: 1
          default: 1000
      required:
      - factor
      - every
      title: BurstGrowth
      description: The burst size is multiplied by `factor` after each `every` bursts, up to `max`.
      additionalProperties: false
    Catalogue:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/CriterionInfo'
        next:
          type: 'null'
      required:
      - items
      - next
      title: Catalogue
    ChangeReport:
      type: object
      properties:
        totals:
          type: array
          items:
            $ref: '#/components/schemas/ColumnTotal'
          description: One for each column of a layer of `counts`.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Notice'
          description: This change's. They are among the map's too.
      required:
      - totals
      - warnings
      title: ChangeReport
    ChangedMap:
      type: object
      properties:
        id:
          type: string
        name:
          type: string
        status:
          enum:
          - queued
          - running
          - ready
          - failed
          type: string
        visibility:
          enum:
          - private
          - public
          type: string
          description: Every user can work on a public map, in private.
        units:
          anyOf:
          - type: integer
          - type: 'null'
        edges:
          anyOf:
          - type: integer
          - type: 'null'
        population:
          anyOf:
          - type: integer
          - type: number
          - type: 'null'
        columns:
          type: array
          items:
            type: string
        numeric_columns:
          type: array
          items:
            type: string
        titles:
          type: object
          additionalProperties:
            type: string
          description: By column, for those that have a title.
        layers:
          type: array
          items:
            $ref: '#/components/schemas/MapLayer'
        has_shapes:
          anyOf:
          - type: boolean
          - type: 'null'
        links:
          type: array
          items:
            $ref: '#/components/schemas/IslandLink'
        revision:
          type: integer
          description: Grows with each change. A job keeps the one it began on.
        checksum:
          anyOf:
          - type: string
          - type: 'null'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Notice'
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
        created_at:
          type: string
          format: date-time
        report:
          $ref: '#/components/schemas/ChangeReport'
      required:
      - id
      - name
      - status
      - visibility
      - units
      - edges
      - population
      - columns
      - numeric_columns
      - titles
      - layers
      - has_shapes
      - links
      - revision
      - checksum
      - warnings
      - error
      - created_at
      - report
      title: ChangedMap
    ColumnTotal:
      type: object
      properties:
        column:
          type: string
        in_file:
          type: number
        on_map:
          type: number
        outside:
          type: number
      required:
      - column
      - in_file
      - on_map
      - outside
      title: ColumnTotal
      description: '`in_file` is `on_map` plus `outside`.'
    CommunitySplits:
      type: object
      properties:
        criterion:
          const: communities
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        layer:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: A layer of communities that was added to the map.
        count:
          enum:
          - split
          - people
          type: string
          default: split
          description: '`split`: the communities in two or more districts. `people`: those who live outside
            a community''s most populous piece, counted once for each such community.'
      required:
      - criterion
      - layer
      title: CommunitySplits
      description: 'How much the plan divides communities of interest, which may overlap and need not
        cover the

        map. A community has the units that lie at least half in it.'
      additionalProperties: false
    Comparison:
      type: object
      properties:
        id:
          type: string
          description: Depends only on the partition, as a frontier's ids do.
        scores:
          type: object
          additionalProperties:
            anyOf:
            - type: integer
            - type: number
        measures:
          type: object
          additionalProperties:
            anyOf:
            - type: integer
            - type: number
          description: The request's measures and constraints, by name.
        valid:
          type: boolean
          default: false
          description: Whether it meets every rule of the job.
        broken_rules:
          type: array
          items:
            $ref: '#/components/schemas/BrokenRule'
        detached_pieces:
          type: integer
        enclosed_districts:
          anyOf:
          - type: integer
          - type: 'null'
        dominated_by:
          anyOf:
          - type: integer
          - type: 'null'
          default: null
          description: The frontier's plans that are as good on all objectives and better on one.
        beaten_by:
          anyOf:
          - type: integer
          - type: 'null'
          default: null
          description: Those that are better on every objective.
        rank:
          anyOf:
          - type: integer
          - type: 'null'
          default: null
          description: Among the valid plans of this call, by `dominated_by`. Ties share a rank.
      required:
      - id
      - detached_pieces
      - enclosed_districts
      title: Comparison
      description: A plan with another number of districts than the job's has no scores.
    ComparisonRequest:
      type: object
      properties:
        plans:
          type: array
          items:
            $ref: '#/components/schemas/PlanSource'
          minItems: 1
          maxItems: 1000
      required:
      - plans
      title: ComparisonRequest
      additionalProperties: false
    Comparisons:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Comparison'
          description: In the order of `plans`.
      required:
      - items
      title: Comparisons
    CompetitiveDistricts:
      type: object
      properties:
        criterion:
          const: competitive_districts
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        votes:
          oneOf:
          - type: array
            items:
              type: string
              minLength: 1
              maxLength: 255
              pattern: ^[^\x00]*$
            minItems: 2
            maxItems: 2
          - type: array
            items:
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 255
                pattern: ^[^\x00]*$
              minItems: 2
              maxItems: 2
            minItems: 1
            maxItems: 16
          description: The first party's votes, then the second's. With a list of such pairs, the score
            is the mean of the elections' scores.
        margin:
          type: number
          maximum: 0.5
          minimum: 0
          default: 0.05
          description: 0.05 counts shares from 45% to 55%.
      required:
      - criterion
      - votes
      title: CompetitiveDistricts
      description: 'The number of districts whose two-party share is within a margin of one half. A district

        without votes does not count.'
      additionalProperties: false
    ConvexHull:
      type: object
      properties:
        criterion:
          const: convex_hull
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        aggregate:
          enum:
          - min
          - mean
          - inverse_mean
          type: string
          default: min
          description: The worst district, the mean, or the mean of reciprocals (whose goal is min).
        rank:
          anyOf:
          - type: integer
            maximum: 2000
            minimum: 1
          - type: 'null'
          default: null
          description: Score the district with this place from the bottom; 1 is the worst.
      required:
      - criterion
      title: ConvexHull
      description: 'A district''s area over that of its convex hull, in an equal-area projection centred
        on

        the map.'
      additionalProperties: false
    CoreRetention:
      type: object
      properties:
        criterion:
          const: core_retention
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        column:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
            pattern: ^[^\x00]*$
          - type: 'null'
          default: null
          description: The plan to compare with, unless `plan` gives it.
        plan:
          anyOf:
          - $ref: '#/components/schemas/PlanSource'
          - type: 'null'
          default: null
          description: 'In place of `column`: any plan source. A job keeps its own copy.'
      required:
      - criterion
      title: CoreRetention
      description: 'The share of people who stay in their district of another plan, when old and new districts

        are paired one to one in the best way.'
      additionalProperties: false
    CriterionInfo:
      type: object
      properties:
        name:
          type: string
          description: The value of `criterion` in a request.
        title:
          type: string
        definition:
          type: string
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          description: The default goal; null where a request must give one.
        needs:
          anyOf:
          - enum:
            - measures
            - shapes
            type: string
          - type: 'null'
          description: '`measures` are areas and border lengths; `shapes` are polygons.'
        logarithmic:
          type: boolean
          description: Whether scores are best read on a log scale.
        options:
          type: array
          items:
            $ref: '#/components/schemas/OptionInfo'
      required:
      - name
      - title
      - definition
      - goal
      - needs
      - logarithmic
      - options
      title: CriterionInfo
    CutEdges:
      type: object
      properties:
        criterion:
          const: cut_edges
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
      required:
      - criterion
      title: CutEdges
      description: The number of neighbouring pairs of units that lie in different districts.
      additionalProperties: false
    Declination:
      type: object
      properties:
        criterion:
          const: declination
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        votes:
          oneOf:
          - type: array
            items:
              type: string
              minLength: 1
              maxLength: 255
              pattern: ^[^\x00]*$
            minItems: 2
            maxItems: 2
          - type: array
            items:
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 255
                pattern: ^[^\x00]*$
              minItems: 2
              maxItems: 2
            minItems: 1
            maxItems: 16
          description: The first party's votes, then the second's. With a list of such pairs, the score
            is the mean of the elections' scores.
        signed:
          type: boolean
          default: false
          description: Keep the sign, which is positive in the first party's favour.
      required:
      - criterion
      - votes
      title: Declination
      description: 'Warrington''s measure of how differently the two parties'' wins lie about a share
        of one

        half, from -1 to 1. If one party wins every district, it is 1 in that party''s favour. A tie

        goes to the second party.'
      additionalProperties: false
    Delivery:
      type: object
      properties:
        id:
          type: string
          description: The header `webhook-id`, the same in every attempt.
        type:
          enum:
          - job.succeeded
          - job.failed
          - job.cancelled
          - map.ready
          - map.failed
          type: string
        data:
          type: object
          additionalProperties: true
          description: As in the body that is sent.
        status:
          enum:
          - pending
          - delivered
          - failed
          type: string
        attempts:
          type: integer
        response_status:
          anyOf:
          - type: integer
          - type: 'null'
        error:
          anyOf:
          - type: string
          - type: 'null'
        created_at:
          type: string
          format: date-time
        last_attempt_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        next_attempt_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
      required:
      - id
      - type
      - data
      - status
      - attempts
      - response_status
      - error
      - created_at
      - last_attempt_at
      - next_attempt_at
      title: Delivery
      description: One event, and how the last attempt to deliver it went.
    DeliveryList:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Delivery'
        next:
          anyOf:
          - type: string
          - type: 'null'
          description: The URL of the next page.
      required:
      - items
      - next
      title: DeliveryList
    DetachedPieces:
      type: object
      properties:
        criterion:
          const: detached_pieces
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
      required:
      - criterion
      title: DetachedPieces
      description: 'The number of extra pieces that districts have on the ground: a district in three
        pieces

        counts 2. A unit''s separate parts count as separate here. Land that touches no other land, such

        as an island, is taken as joined by its link, and adds nothing. Even a

        sliver is a piece, so carelessly drawn shapes can give hundreds.'
      additionalProperties: false
    DistrictFigures:
      type: object
      properties:
        district:
          anyOf:
          - type: integer
          - type: string
        members:
          type: integer
          default: 1
        population:
          anyOf:
          - type: integer
          - type: number
        deviation:
          type: number
          description: '`population / ideal - 1`.'
        units:
          type: integer
        contiguous:
          type: boolean
          description: Whether its units are connected in the map's graph.
        pieces:
          type: integer
          description: On the ground, where the parts of one unit are not joined.
        enclosed:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Whether one other district wholly surrounds it.
        area:
          anyOf:
          - type: number
          - type: 'null'
          description: Square metres, or the map's own units.
        perimeter:
          anyOf:
          - type: number
          - type: 'null'
          description: Metres, or the map's own units.
        scores:
          type: object
          additionalProperties:
            anyOf:
            - type: integer
            - type: number
          description: The district's figure, for each criterion that has one. For a criterion of votes
            or of a group, that is the first party's or the group's share.
        measures:
          type: object
          additionalProperties:
            anyOf:
            - type: integer
            - type: number
          description: The request's measures and constraints, by name.
      required:
      - district
      - population
      - deviation
      - units
      - contiguous
      - pieces
      - enclosed
      - area
      - perimeter
      - scores
      title: DistrictFigures
    DraCompactness:
      type: object
      properties:
        criterion:
          const: dra_compactness
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
      required:
      - criterion
      title: DraCompactness
      description: 'Dave''s Redistricting''s rating of shapes: the mean of two ratings, of mean Reock
        from 0.25 to

        0.5 and of mean Polsby-Popper from 0.1 to 0.5. As on that site, shapes are measured in plain

        degrees of longitude and latitude, so the scores differ from `reock` and `polsby_popper`.'
      additionalProperties: false
    DraCompetitiveness:
      type: object
      properties:
        criterion:
          const: dra_competitiveness
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        votes:
          oneOf:
          - type: array
            items:
              type: string
              minLength: 1
              maxLength: 255
              pattern: ^[^\x00]*$
            minItems: 2
            maxItems: 2
          - type: array
            items:
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 255
                pattern: ^[^\x00]*$
              minItems: 2
              maxItems: 2
            minItems: 1
            maxItems: 16
          description: The first party's votes, then the second's. With a list of such pairs, the score
            is the mean of the elections' scores.
      required:
      - criterion
      - votes
      title: DraCompetitiveness
      description: 'Dave''s Redistricting''s rating of competitive districts. A district that the first
        party wins

        with a chance of p counts as 4p(1 - p), and a mean of 0.75 rates 100. A district without votes

        counts as 0.'
      additionalProperties: false
    DraMinority:
      type: object
      properties:
        criterion:
          const: dra_minority
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        total:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: All adults in each unit.
        black:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: Black adults.
        others:
          anyOf:
          - oneOf:
            - type: string
              minLength: 1
              maxLength: 255
              pattern: ^[^\x00]*$
            - type: array
              items:
                type: string
                minLength: 1
                maxLength: 255
                pattern: ^[^\x00]*$
              minItems: 1
              maxItems: 16
          - type: 'null'
          default: null
          description: The adults of each other group. The site takes Hispanic, Asian, Native and Pacific.
            They are not added up.
        coalition:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The adults of all minorities.
      required:
      - criterion
      - total
      - black
      - coalition
      title: DraMinority
      description: 'Dave''s Redistricting''s rating of the districts that minority groups can expect to
        win, over

        the number in proportion to their people. A group needs 37% of a district to have a chance. If

        all groups together rate higher than the groups alone, half of the difference is added.'
      additionalProperties: false
    DraProportionality:
      type: object
      properties:
        criterion:
          const: dra_proportionality
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        votes:
          oneOf:
          - type: array
            items:
              type: string
              minLength: 1
              maxLength: 255
              pattern: ^[^\x00]*$
            minItems: 2
            maxItems: 2
          - type: array
            items:
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 255
                pattern: ^[^\x00]*$
              minItems: 2
              maxItems: 2
            minItems: 1
            maxItems: 16
          description: The first party's votes, then the second's. With a list of such pairs, the score
            is the mean of the elections' scores.
      required:
      - criterion
      - votes
      title: DraProportionality
      description: 'Dave''s Redistricting''s rating of how near the expected seats are to the proportional
        number.

        It falls from 100 to 0 over a fifth of the seats. The party with more votes is forgiven a bonus

        as large as its lead over 50%. It is 0 if a party with under 48% of the votes expects most

        seats. Every district counts as one seat.'
      additionalProperties: false
    DraSplitting:
      type: object
      properties:
        criterion:
          const: dra_splitting
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        column:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: Each unit's county.
      required:
      - criterion
      - column
      title: DraSplitting
      description: 'Dave''s Redistricting''s rating of county splits: the mean of two ratings, of how
        districts

        divide the people of counties and of how counties divide those of districts. Only a plan

        without an avoidable split rates 100. A unit whose value is blank is left out.'
      additionalProperties: false
    EdgeChanges:
      type: object
      properties:
        add:
          type: array
          items:
            type: array
            items:
              type: string
              minLength: 1
              maxLength: 255
              pattern: ^[^\x00]*$
            minItems: 2
            maxItems: 2
          maxItems: 100000
          description: Pairs of unit ids.
        remove:
          type: array
          items:
            type: array
            items:
              type: string
              minLength: 1
              maxLength: 255
              pattern: ^[^\x00]*$
            minItems: 2
            maxItems: 2
          maxItems: 100000
          description: Pairs of unit ids.
      title: EdgeChanges
      additionalProperties: false
    EditedPlan:
      type: object
      properties:
        labels:
          type: array
          items:
            oneOf:
            - type: integer
              exclusiveMaximum: 9007199254740992
              exclusiveMinimum: -9007199254740992
            - type: string
              maxLength: 255
              pattern: ^[^\x00]*$
          minItems: 1
          maxItems: 2000
        districts:
          type: string
          description: Each unit's index in `labels`, packed as a view has it.
        regions:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
            pattern: ^[^\x00]*$
          - type: 'null'
          default: null
      required:
      - labels
      - districts
      title: EditedPlan
      additionalProperties: false
    EfficiencyGap:
      type: object
      properties:
        criterion:
          const: efficiency_gap
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        votes:
          oneOf:
          - type: array
            items:
              type: string
              minLength: 1
              maxLength: 255
              pattern: ^[^\x00]*$
            minItems: 2
            maxItems: 2
          - type: array
            items:
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 255
                pattern: ^[^\x00]*$
              minItems: 2
              maxItems: 2
            minItems: 1
            maxItems: 16
          description: The first party's votes, then the second's. With a list of such pairs, the score
            is the mean of the elections' scores.
        signed:
          type: boolean
          default: false
          description: Keep the sign, which is positive in the first party's favour.
      required:
      - criterion
      - votes
      title: EfficiencyGap
      description: 'The second party''s wasted votes less the first''s, over all votes. The loser''s votes
        are

        wasted, and so are the winner''s beyond half. As in GerryChain, a tie goes to the second

        party.'
      additionalProperties: false
    EnclosedDistricts:
      type: object
      properties:
        criterion:
          const: enclosed_districts
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
      required:
      - criterion
      title: EnclosedDistricts
      description: 'The number of districts that one other district wholly surrounds. A district on the
        map''s

        outer border is not surrounded.'
      additionalProperties: false
    FieldProblem:
      type: object
      properties:
        pointer:
          type: string
          description: A JSON Pointer to the field.
        detail:
          type: string
          description: Backticks mark the names of fields and criteria.
        value:
          anyOf:
          - type: integer
          - type: number
          - type: string
          - type: 'null'
          default: null
          description: What was sent, if a number or short text.
        unit:
          anyOf:
          - enum:
            - share
            - people
            - count
            type: string
          - type: 'null'
          default: null
          description: The field's unit. A `share` of 0.05 is 5%.
        parts:
          anyOf:
          - type: array
            items:
              $ref: '#/components/schemas/MessagePart'
          - type: 'null'
          default: null
          description: '`detail` in pieces, if it has figures that a page may write in its own way.'
      required:
      - pointer
      - detail
      title: FieldProblem
    FileColumn:
      type: object
      properties:
        name:
          type: string
        total:
          anyOf:
          - type: number
          - type: 'null'
          description: Null unless the column holds numbers.
        example:
          anyOf:
          - type: string
          - type: 'null'
          description: The start of its first value.
      required:
      - name
      - total
      - example
      title: FileColumn
    FileColumns:
      type: object
      properties:
        rows:
          type: integer
        columns:
          type: array
          items:
            $ref: '#/components/schemas/FileColumn'
        population:
          anyOf:
          - type: string
          - type: 'null'
          description: The likeliest column of populations.
        id:
          anyOf:
          - type: string
          - type: 'null'
          description: The likeliest column of unit ids.
      required:
      - rows
      - columns
      - population
      - id
      title: FileColumns
    FileToPreview:
      type: object
      properties:
        file:
          type: string
          format: binary
          description: A map, in any format that an upload takes.
        layer:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: Which layer, if the file has several.
        encoding:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: Of text that is not Unicode, such as `shift_jis` or `cp1250`.
      required:
      - file
      title: FileToPreview
      additionalProperties: false
    FollowUpSubmission:
      type: object
      properties:
        trade:
          anyOf:
          - type: array
            items:
              type: string
              minLength: 1
              maxLength: 255
              pattern: ^[^\x00]*$
            minItems: 2
            maxItems: 2
          - type: 'null'
          default: null
          description: The two scores to search on. The parent's other objectives become measures.
        limits:
          type: object
          additionalProperties:
            type: number
          maxProperties: 32
          description: By name, the worst score that a plan may have. They become constraints.
        relax:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
            pattern: ^[^\x00]*$
          - type: 'null'
          default: null
          description: The name of a constraint, which becomes an objective.
        improve:
          anyOf:
          - $ref: '#/components/schemas/PlanSource'
          - type: 'null'
          default: null
          description: A plan to improve by the parent's objectives and rules, as a job's `improve` does.
        stop:
          anyOf:
          - $ref: '#/components/schemas/Stop'
          - type: 'null'
          default: null
          description: By default the parent's, without its `targets`.
        runs:
          anyOf:
          - type: integer
            maximum: 256
            minimum: 1
          - type: 'null'
          default: null
          description: By default the parent's.
        seed:
          anyOf:
          - type: integer
            minimum: 0
            exclusiveMaximum: 9007199254740992
          - type: 'null'
          default: null
          description: By default the parent's.
        name:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
            pattern: ^[^\x00]*$
          - type: 'null'
          default: null
          description: By default the parent's, with the question.
        metadata:
          anyOf:
          - type: object
            additionalProperties:
              type: string
              maxLength: 500
              pattern: ^[^\x00]*$
            maxProperties: 50
            description: Your own strings, only stored. Share links leave it out.
          - type: 'null'
          default: null
          description: By default the parent's.
      title: FollowUpSubmission
      description: At least one of `trade`, `limits`, `relax` and `improve`. All else is as in the parent.
      additionalProperties: false
    FormulaCriterion:
      type: object
      properties:
        criterion:
          const: formula
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        district:
          type: string
          maxLength: 2000
          pattern: ^[^\x00]*$
          description: Arithmetic over one district, such as `abs(DEM - REP) / (DEM + REP)`.
        aggregate:
          enum:
          - min
          - max
          - mean
          - sum
          - std
          type: string
          description: How the districts' figures become one score. `std` is their standard deviation,
            dividing by the number of districts.
        rank:
          anyOf:
          - type: integer
            maximum: 2000
            minimum: 1
          - type: 'null'
          default: null
          description: 'Score the district with this place: from the lowest with `min`, and from the highest
            with `max`.'
      required:
      - criterion
      - district
      - aggregate
      title: FormulaCriterion
      description: 'A figure of your own, computed for each district from its column sums, area and perimeter,

        and then combined over the districts.'
      additionalProperties: false
    FrontierDocument:
      type: object
      properties:
        objectives:
          type: array
          items:
            $ref: '#/components/schemas/ObjectiveInfo'
        measures:
          type: array
          items:
            $ref: '#/components/schemas/MeasureInfo'
        members:
          anyOf:
          - type: object
            additionalProperties:
              type: integer
          - type: 'null'
          default: null
          description: By district, if the request has `members`.
        plans:
          type: array
          items:
            $ref: '#/components/schemas/FrontierPlan'
        starts:
          type: array
          items:
            $ref: '#/components/schemas/StartSummary'
        thinned:
          type: boolean
          description: Whether plans were dropped to stay within `max_plans`.
        agreement:
          anyOf:
          - $ref: '#/components/schemas/Agreement'
          - type: 'null'
          description: Null until two runs have plans, and for runs that cooperate.
        repeat:
          $ref: '#/components/schemas/Repeat'
      required:
      - objectives
      - plans
      - starts
      - thinned
      - agreement
      - repeat
      title: FrontierDocument
      description: The best plans found, best first on the first objective. None dominates another.
    FrontierPlan:
      type: object
      properties:
        id:
          type: string
          description: Depends only on the partition.
        scores:
          type: object
          additionalProperties:
            anyOf:
            - type: integer
            - type: number
        measures:
          type: object
          additionalProperties:
            anyOf:
            - type: integer
            - type: number
          description: The request's measures and constraints, by name.
        assignment:
          anyOf:
          - type: object
            additionalProperties:
              anyOf:
              - type: integer
              - type: string
          - type: 'null'
          default: null
          description: Each unit's district, on request.
      required:
      - id
      - scores
      title: FrontierPlan
    GroupShare:
      type: object
      properties:
        criterion:
          const: group_share
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        group:
          oneOf:
          - type: string
            minLength: 1
            maxLength: 255
            pattern: ^[^\x00]*$
          - type: array
            items:
              type: string
              minLength: 1
              maxLength: 255
              pattern: ^[^\x00]*$
            minItems: 1
            maxItems: 16
          description: 'The group''s people in each unit. Several columns are added up: a coalition.'
        total:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
            pattern: ^[^\x00]*$
          - type: 'null'
          default: null
          description: What the group is a share of. By default the map's population.
        rank:
          type: integer
          maximum: 2000
          minimum: 1
          default: 1
          description: The district's place by share; 1 is the highest.
      required:
      - criterion
      - group
      title: GroupShare
      description: 'A group''s share in the district where it is highest, or in the one with a given rank.

        Where the total is 0, so is the share.'
      additionalProperties: false
    Health:
      type: object
      properties:
        status:
          const: ok
          type: string
        version:
          type: string
      required:
      - status
      - version
      title: Health
    HistoryDocument:
      type: object
      properties:
        reference:
          type: object
          additionalProperties:
            $ref: '#/components/schemas/ReferenceAxis'
        runs:
          type: array
          items:
            $ref: '#/components/schemas/RunHistory'
      required:
      - reference
      - runs
      title: HistoryDocument
      description: Each run's progress against a reference that is fixed for the job.
    HistoryEntry:
      type: object
      properties:
        bursts:
          type: integer
        steps:
          type: integer
        cpu_seconds:
          type: number
        hypervolume:
          type: number
        frontier_size:
          type: integer
      required:
      - bursts
      - steps
      - cpu_seconds
      - hypervolume
      - frontier_size
      title: HistoryEntry
    Holds:
      title: Holds
      description: 'Marks an option whose value is more than plain text: most name a column.'
      enum:
      - number_column
      - count_column
      - region_column
      - plan_column
      - plan_source
      - vote_columns
      - community_layer
      - formula
      - terms
      type: string
    IncumbentPairs:
      type: object
      properties:
        criterion:
          const: incumbent_pairs
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        column:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The incumbents in each unit.
      required:
      - criterion
      - column
      title: IncumbentPairs
      description: 'How many more incumbents live in a district than it has members, added up over the

        districts that have too many.'
      additionalProperties: false
    IslandLink:
      type: object
      properties:
        unit:
          type: string
        neighbour:
          type: string
        distance:
          anyOf:
          - type: number
          - type: 'null'
          description: Metres, or the map's own units.
        line:
          anyOf:
          - type: array
            items:
              type: array
              items:
                type: number
          - type: 'null'
          description: Its two ends, for drawing.
      required:
      - unit
      - neighbour
      - distance
      - line
      title: IslandLink
      description: 'An edge that was added: to connect the map, or by hand.'
    Job:
      type: object
      properties:
        id:
          type: string
        name:
          anyOf:
          - type: string
          - type: 'null'
        metadata:
          type: object
          additionalProperties:
            type: string
            maxLength: 500
            pattern: ^[^\x00]*$
          maxProperties: 50
          description: Your own strings, only stored. Share links leave it out.
        status:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
          description: '`running` from the first checkpoint on.'
        map:
          type: string
        map_name:
          type: string
        parent:
          anyOf:
          - type: string
          - type: 'null'
          description: The job that this one follows up, even if deleted.
        has_shapes:
          type: boolean
        progress:
          $ref: '#/components/schemas/Progress'
        frontier_size:
          type: integer
        stop_reason:
          anyOf:
          - type: string
          - type: 'null'
          description: '`bursts`, `seconds`, `stall`, `targets`, `no_moves`, `cancelled` or `cpu_quota`.
            Where runs differ, the commonest.'
        thinned:
          type: boolean
        agreement:
          anyOf:
          - $ref: '#/components/schemas/Agreement'
          - type: 'null'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Notice'
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
        created_at:
          type: string
          format: date-time
        started_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        finished_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        request:
          $ref: '#/components/schemas/JobRequest'
        starts:
          type: array
          items:
            $ref: '#/components/schemas/StartSummary'
          description: Many starts on a large map are scored by a worker. Until then this is empty.
        repeat:
          $ref: '#/components/schemas/Repeat'
      required:
      - id
      - name
      - status
      - map
      - map_name
      - parent
      - has_shapes
      - progress
      - frontier_size
      - stop_reason
      - thinned
      - agreement
      - warnings
      - error
      - created_at
      - started_at
      - finished_at
      - request
      - starts
      - repeat
      title: Job
    JobBrief:
      type: object
      properties:
        id:
          type: string
        name:
          anyOf:
          - type: string
          - type: 'null'
        metadata:
          type: object
          additionalProperties:
            type: string
            maxLength: 500
            pattern: ^[^\x00]*$
          maxProperties: 50
          description: Your own strings, only stored. Share links leave it out.
        status:
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          type: string
          description: '`running` from the first checkpoint on.'
        map:
          type: string
        map_name:
          type: string
        parent:
          anyOf:
          - type: string
          - type: 'null'
          description: The job that this one follows up, even if deleted.
        has_shapes:
          type: boolean
        progress:
          $ref: '#/components/schemas/Progress'
        frontier_size:
          type: integer
        stop_reason:
          anyOf:
          - type: string
          - type: 'null'
          description: '`bursts`, `seconds`, `stall`, `targets`, `no_moves`, `cancelled` or `cpu_quota`.
            Where runs differ, the commonest.'
        thinned:
          type: boolean
        agreement:
          anyOf:
          - $ref: '#/components/schemas/Agreement'
          - type: 'null'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Notice'
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
        created_at:
          type: string
          format: date-time
        started_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        finished_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        districts:
          type: integer
        objective_names:
          type: array
          items:
            type: string
        start_count:
          type: integer
      required:
      - id
      - name
      - status
      - map
      - map_name
      - parent
      - has_shapes
      - progress
      - frontier_size
      - stop_reason
      - thinned
      - agreement
      - warnings
      - error
      - created_at
      - started_at
      - finished_at
      - districts
      - objective_names
      - start_count
      title: JobBrief
      description: 'A job without the fields that can take megabytes: `request`, `starts` and `repeat`.'
    JobBriefList:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/JobBrief'
        next:
          anyOf:
          - type: string
          - type: 'null'
          description: The URL of the next page.
      required:
      - items
      - next
      title: JobBriefList
    JobList:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Job'
        next:
          anyOf:
          - type: string
          - type: 'null'
          description: The URL of the next page.
      required:
      - items
      - next
      title: JobList
    JobRequest:
      type: object
      properties:
        districts:
          type: integer
          maximum: 2000
          minimum: 2
          description: The number of districts.
        members:
          anyOf:
          - type: array
            items:
              type: integer
              maximum: 100
              minimum: 1
            maxItems: 2000
          - type: 'null'
          default: null
          description: The members that each district elects, in the order of the labels. A district's
            ideal is its members' share of the people. By default 1 each.
        tolerance:
          type: number
          minimum: 0
          exclusiveMaximum: 1
          default: 0.01
          description: The largest `abs(population / ideal - 1)` allowed; 0.01 is 1%.
        objectives:
          type: array
          items:
            oneOf:
            - $ref: '#/components/schemas/PopulationDeviation'
            - $ref: '#/components/schemas/PopulationRange'
            - $ref: '#/components/schemas/PolsbyPopper'
            - $ref: '#/components/schemas/Reock'
            - $ref: '#/components/schemas/ConvexHull'
            - $ref: '#/components/schemas/LengthWidth'
            - $ref: '#/components/schemas/CutEdges'
            - $ref: '#/components/schemas/Perimeter'
            - $ref: '#/components/schemas/DetachedPieces'
            - $ref: '#/components/schemas/EnclosedDistricts'
            - $ref: '#/components/schemas/Splits'
            - $ref: '#/components/schemas/CommunitySplits'
            - $ref: '#/components/schemas/GroupShare'
            - $ref: '#/components/schemas/OpportunityDistricts'
            - $ref: '#/components/schemas/Seats'
            - $ref: '#/components/schemas/CompetitiveDistricts'
            - $ref: '#/components/schemas/EfficiencyGap'
            - $ref: '#/components/schemas/MeanMedian'
            - $ref: '#/components/schemas/PartisanBias'
            - $ref: '#/components/schemas/Proportionality'
            - $ref: '#/components/schemas/Declination'
            - $ref: '#/components/schemas/StatusQuo'
            - $ref: '#/components/schemas/CoreRetention'
            - $ref: '#/components/schemas/IncumbentPairs'
            - $ref: '#/components/schemas/DraProportionality'
            - $ref: '#/components/schemas/DraCompetitiveness'
            - $ref: '#/components/schemas/DraMinority'
            - $ref: '#/components/schemas/DraCompactness'
            - $ref: '#/components/schemas/DraSplitting'
            - $ref: '#/components/schemas/FormulaCriterion'
            - $ref: '#/components/schemas/WeightedSum'
            discriminator:
              propertyName: criterion
              mapping:
                population_deviation: '#/components/schemas/PopulationDeviation'
                population_range: '#/components/schemas/PopulationRange'
                polsby_popper: '#/components/schemas/PolsbyPopper'
                reock: '#/components/schemas/Reock'
                convex_hull: '#/components/schemas/ConvexHull'
                length_width: '#/components/schemas/LengthWidth'
                cut_edges: '#/components/schemas/CutEdges'
                perimeter: '#/components/schemas/Perimeter'
                detached_pieces: '#/components/schemas/DetachedPieces'
                enclosed_districts: '#/components/schemas/EnclosedDistricts'
                splits: '#/components/schemas/Splits'
                communities: '#/components/schemas/CommunitySplits'
                group_share: '#/components/schemas/GroupShare'
                opportunity_districts: '#/components/schemas/OpportunityDistricts'
                seats: '#/components/schemas/Seats'
                competitive_districts: '#/components/schemas/CompetitiveDistricts'
                efficiency_gap: '#/components/schemas/EfficiencyGap'
                mean_median: '#/components/schemas/MeanMedian'
                partisan_bias: '#/components/schemas/PartisanBias'
                proportionality: '#/components/schemas/Proportionality'
                declination: '#/components/schemas/Declination'
                status_quo: '#/components/schemas/StatusQuo'
                core_retention: '#/components/schemas/CoreRetention'
                incumbent_pairs: '#/components/schemas/IncumbentPairs'
                dra_proportionality: '#/components/schemas/DraProportionality'
                dra_competitiveness: '#/components/schemas/DraCompetitiveness'
                dra_minority: '#/components/schemas/DraMinority'
                dra_compactness: '#/components/schemas/DraCompactness'
                dra_splitting: '#/components/schemas/DraSplitting'
                formula: '#/components/schemas/FormulaCriterion'
                weighted_sum: '#/components/schemas/WeightedSum'
          minItems: 1
          maxItems: 16
          description: What to optimise. By default `population_deviation` and `polsby_popper`.
        constraints:
          type: array
          items:
            oneOf:
            - $ref: '#/components/schemas/PopulationDeviation'
            - $ref: '#/components/schemas/PopulationRange'
            - $ref: '#/components/schemas/PolsbyPopper'
            - $ref: '#/components/schemas/Reock'
            - $ref: '#/components/schemas/ConvexHull'
            - $ref: '#/components/schemas/LengthWidth'
            - $ref: '#/components/schemas/CutEdges'
            - $ref: '#/components/schemas/Perimeter'
            - $ref: '#/components/schemas/DetachedPieces'
            - $ref: '#/components/schemas/EnclosedDistricts'
            - $ref: '#/components/schemas/Splits'
            - $ref: '#/components/schemas/CommunitySplits'
            - $ref: '#/components/schemas/GroupShare'
            - $ref: '#/components/schemas/OpportunityDistricts'
            - $ref: '#/components/schemas/Seats'
            - $ref: '#/components/schemas/CompetitiveDistricts'
            - $ref: '#/components/schemas/EfficiencyGap'
            - $ref: '#/components/schemas/MeanMedian'
            - $ref: '#/components/schemas/PartisanBias'
            - $ref: '#/components/schemas/Proportionality'
            - $ref: '#/components/schemas/Declination'
            - $ref: '#/components/schemas/StatusQuo'
            - $ref: '#/components/schemas/CoreRetention'
            - $ref: '#/components/schemas/IncumbentPairs'
            - $ref: '#/components/schemas/DraProportionality'
            - $ref: '#/components/schemas/DraCompetitiveness'
            - $ref: '#/components/schemas/DraMinority'
            - $ref: '#/components/schemas/DraCompactness'
            - $ref: '#/components/schemas/DraSplitting'
            - $ref: '#/components/schemas/FormulaCriterion'
            - $ref: '#/components/schemas/WeightedSum'
            discriminator:
              propertyName: criterion
              mapping:
                population_deviation: '#/components/schemas/PopulationDeviation'
                population_range: '#/components/schemas/PopulationRange'
                polsby_popper: '#/components/schemas/PolsbyPopper'
                reock: '#/components/schemas/Reock'
                convex_hull: '#/components/schemas/ConvexHull'
                length_width: '#/components/schemas/LengthWidth'
                cut_edges: '#/components/schemas/CutEdges'
                perimeter: '#/components/schemas/Perimeter'
                detached_pieces: '#/components/schemas/DetachedPieces'
                enclosed_districts: '#/components/schemas/EnclosedDistricts'
                splits: '#/components/schemas/Splits'
                communities: '#/components/schemas/CommunitySplits'
                group_share: '#/components/schemas/GroupShare'
                opportunity_districts: '#/components/schemas/OpportunityDistricts'
                seats: '#/components/schemas/Seats'
                competitive_districts: '#/components/schemas/CompetitiveDistricts'
                efficiency_gap: '#/components/schemas/EfficiencyGap'
                mean_median: '#/components/schemas/MeanMedian'
                partisan_bias: '#/components/schemas/PartisanBias'
                proportionality: '#/components/schemas/Proportionality'
                declination: '#/components/schemas/Declination'
                status_quo: '#/components/schemas/StatusQuo'
                core_retention: '#/components/schemas/CoreRetention'
                incumbent_pairs: '#/components/schemas/IncumbentPairs'
                dra_proportionality: '#/components/schemas/DraProportionality'
                dra_competitiveness: '#/components/schemas/DraCompetitiveness'
                dra_minority: '#/components/schemas/DraMinority'
                dra_compactness: '#/components/schemas/DraCompactness'
                dra_splitting: '#/components/schemas/DraSplitting'
                formula: '#/components/schemas/FormulaCriterion'
                weighted_sum: '#/components/schemas/WeightedSum'
          maxItems: 32
          description: Criteria with `min` or `max`, which every returned plan meets.
        measures:
          type: array
          items:
            oneOf:
            - $ref: '#/components/schemas/PopulationDeviation'
            - $ref: '#/components/schemas/PopulationRange'
            - $ref: '#/components/schemas/PolsbyPopper'
            - $ref: '#/components/schemas/Reock'
            - $ref: '#/components/schemas/ConvexHull'
            - $ref: '#/components/schemas/LengthWidth'
            - $ref: '#/components/schemas/CutEdges'
            - $ref: '#/components/schemas/Perimeter'
            - $ref: '#/components/schemas/DetachedPieces'
            - $ref: '#/components/schemas/EnclosedDistricts'
            - $ref: '#/components/schemas/Splits'
            - $ref: '#/components/schemas/CommunitySplits'
            - $ref: '#/components/schemas/GroupShare'
            - $ref: '#/components/schemas/OpportunityDistricts'
            - $ref: '#/components/schemas/Seats'
            - $ref: '#/components/schemas/CompetitiveDistricts'
            - $ref: '#/components/schemas/EfficiencyGap'
            - $ref: '#/components/schemas/MeanMedian'
            - $ref: '#/components/schemas/PartisanBias'
            - $ref: '#/components/schemas/Proportionality'
            - $ref: '#/components/schemas/Declination'
            - $ref: '#/components/schemas/StatusQuo'
            - $ref: '#/components/schemas/CoreRetention'
            - $ref: '#/components/schemas/IncumbentPairs'
            - $ref: '#/components/schemas/DraProportionality'
            - $ref: '#/components/schemas/DraCompetitiveness'
            - $ref: '#/components/schemas/DraMinority'
            - $ref: '#/components/schemas/DraCompactness'
            - $ref: '#/components/schemas/DraSplitting'
            - $ref: '#/components/schemas/FormulaCriterion'
            - $ref: '#/components/schemas/WeightedSum'
            discriminator:
              propertyName: criterion
              mapping:
                population_deviation: '#/components/schemas/PopulationDeviation'
                population_range: '#/components/schemas/PopulationRange'
                polsby_popper: '#/components/schemas/PolsbyPopper'
                reock: '#/components/schemas/Reock'
                convex_hull: '#/components/schemas/ConvexHull'
                length_width: '#/components/schemas/LengthWidth'
                cut_edges: '#/components/schemas/CutEdges'
                perimeter: '#/components/schemas/Perimeter'
                detached_pieces: '#/components/schemas/DetachedPieces'
                enclosed_districts: '#/components/schemas/EnclosedDistricts'
                splits: '#/components/schemas/Splits'
                communities: '#/components/schemas/CommunitySplits'
                group_share: '#/components/schemas/GroupShare'
                opportunity_districts: '#/components/schemas/OpportunityDistricts'
                seats: '#/components/schemas/Seats'
                competitive_districts: '#/components/schemas/CompetitiveDistricts'
                efficiency_gap: '#/components/schemas/EfficiencyGap'
                mean_median: '#/components/schemas/MeanMedian'
                partisan_bias: '#/components/schemas/PartisanBias'
                proportionality: '#/components/schemas/Proportionality'
                declination: '#/components/schemas/Declination'
                status_quo: '#/components/schemas/StatusQuo'
                core_retention: '#/components/schemas/CoreRetention'
                incumbent_pairs: '#/components/schemas/IncumbentPairs'
                dra_proportionality: '#/components/schemas/DraProportionality'
                dra_competitiveness: '#/components/schemas/DraCompetitiveness'
                dra_minority: '#/components/schemas/DraMinority'
                dra_compactness: '#/components/schemas/DraCompactness'
                dra_splitting: '#/components/schemas/DraSplitting'
                formula: '#/components/schemas/FormulaCriterion'
                weighted_sum: '#/components/schemas/WeightedSum'
          maxItems: 32
          description: Criteria that are scored for each plan and start, but do not steer.
        start:
          type: array
          items:
            $ref: '#/components/schemas/PlanSource'
          maxItems: 1000
          description: The plans to start from. Without any, each run draws its own.
        improve:
          anyOf:
          - $ref: '#/components/schemas/PlanSource'
          - type: 'null'
          default: null
          description: 'In place of `start`: a plan to improve. Every result is at least as good on every
            objective, and better on one. The share of people who keep their district is added as the
            last objective. If no such plan is found, the job succeeds with none.'
        keep_together:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
            pattern: ^[^\x00]*$
          - type: 'null'
          default: null
          description: 'A column: units that share a value stay in one district.'
        within:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
            pattern: ^[^\x00]*$
          - type: 'null'
          default: null
          description: 'A column: no district crosses its regions'' borders.'
        freeze:
          type: array
          items:
            oneOf:
            - type: integer
              exclusiveMaximum: 9007199254740992
              exclusiveMinimum: -9007199254740992
            - type: string
              maxLength: 255
              pattern: ^[^\x00]*$
          maxItems: 2000
          description: Districts of the first starting plan that stay as they are. By default those that
            are locked, if it is a saved plan.
        method:
          enum:
          - hybrid
          - short_bursts
          - sample
          type: string
          default: hybrid
          description: The self-tuning search, the published algorithm, or a plain chain, filtered.
        chain:
          enum:
          - recom
          - flip
          type: string
          default: recom
          description: The step of `short_bursts` and `sample`.
        trees:
          enum:
          - minimum
          - uniform
          type: string
          default: minimum
          description: The spanning trees of `short_bursts` and `sample`.
        burst_size:
          type: integer
          maximum: 1000000
          minimum: 1
          default: 10
          description: Steps of the chain in one burst.
        burst_growth:
          anyOf:
          - $ref: '#/components/schemas/BurstGrowth'
          - type: 'null'
          default: null
          description: A schedule for the burst size of `short_bursts` and `sample`.
        max_plans:
          type: integer
          maximum: 10000
          minimum: 1
          default: 1000
          description: A larger frontier is thinned where it is crowded.
        samples:
          anyOf:
          - type: integer
            maximum: 50000
            minimum: 0
          - type: 'null'
          default: null
          description: Ordinary plans to score after the search, for comparison. They do not change the
            frontier.
        runs:
          type: integer
          maximum: 256
          minimum: 1
          default: 1
          description: Searches with different random numbers, whose frontiers are merged.
        cooperate:
          type: boolean
          default: false
          description: The runs share what they find, and act as one search. Otherwise they are independent,
            and their `agreement` is reported.
        seed:
          type: integer
          minimum: 0
          exclusiveMaximum: 9007199254740992
          description: The same seed and bursts give the same frontier. Drawn if absent.
        stop:
          $ref: '#/components/schemas/Stop'
        map:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The id of the map.
      required:
      - districts
      - map
      title: JobRequest
      description: A search on an uploaded map. Only `map` and `districts` are required.
      additionalProperties: false
    JobSubmission:
      type: object
      properties:
        districts:
          type: integer
          maximum: 2000
          minimum: 2
          description: The number of districts.
        members:
          anyOf:
          - type: array
            items:
              type: integer
              maximum: 100
              minimum: 1
            maxItems: 2000
          - type: 'null'
          default: null
          description: The members that each district elects, in the order of the labels. A district's
            ideal is its members' share of the people. By default 1 each.
        tolerance:
          type: number
          minimum: 0
          exclusiveMaximum: 1
          default: 0.01
          description: The largest `abs(population / ideal - 1)` allowed; 0.01 is 1%.
        objectives:
          type: array
          items:
            oneOf:
            - $ref: '#/components/schemas/PopulationDeviation'
            - $ref: '#/components/schemas/PopulationRange'
            - $ref: '#/components/schemas/PolsbyPopper'
            - $ref: '#/components/schemas/Reock'
            - $ref: '#/components/schemas/ConvexHull'
            - $ref: '#/components/schemas/LengthWidth'
            - $ref: '#/components/schemas/CutEdges'
            - $ref: '#/components/schemas/Perimeter'
            - $ref: '#/components/schemas/DetachedPieces'
            - $ref: '#/components/schemas/EnclosedDistricts'
            - $ref: '#/components/schemas/Splits'
            - $ref: '#/components/schemas/CommunitySplits'
            - $ref: '#/components/schemas/GroupShare'
            - $ref: '#/components/schemas/OpportunityDistricts'
            - $ref: '#/components/schemas/Seats'
            - $ref: '#/components/schemas/CompetitiveDistricts'
            - $ref: '#/components/schemas/EfficiencyGap'
            - $ref: '#/components/schemas/MeanMedian'
            - $ref: '#/components/schemas/PartisanBias'
            - $ref: '#/components/schemas/Proportionality'
            - $ref: '#/components/schemas/Declination'
            - $ref: '#/components/schemas/StatusQuo'
            - $ref: '#/components/schemas/CoreRetention'
            - $ref: '#/components/schemas/IncumbentPairs'
            - $ref: '#/components/schemas/DraProportionality'
            - $ref: '#/components/schemas/DraCompetitiveness'
            - $ref: '#/components/schemas/DraMinority'
            - $ref: '#/components/schemas/DraCompactness'
            - $ref: '#/components/schemas/DraSplitting'
            - $ref: '#/components/schemas/FormulaCriterion'
            - $ref: '#/components/schemas/WeightedSum'
            discriminator:
              propertyName: criterion
              mapping:
                population_deviation: '#/components/schemas/PopulationDeviation'
                population_range: '#/components/schemas/PopulationRange'
                polsby_popper: '#/components/schemas/PolsbyPopper'
                reock: '#/components/schemas/Reock'
                convex_hull: '#/components/schemas/ConvexHull'
                length_width: '#/components/schemas/LengthWidth'
                cut_edges: '#/components/schemas/CutEdges'
                perimeter: '#/components/schemas/Perimeter'
                detached_pieces: '#/components/schemas/DetachedPieces'
                enclosed_districts: '#/components/schemas/EnclosedDistricts'
                splits: '#/components/schemas/Splits'
                communities: '#/components/schemas/CommunitySplits'
                group_share: '#/components/schemas/GroupShare'
                opportunity_districts: '#/components/schemas/OpportunityDistricts'
                seats: '#/components/schemas/Seats'
                competitive_districts: '#/components/schemas/CompetitiveDistricts'
                efficiency_gap: '#/components/schemas/EfficiencyGap'
                mean_median: '#/components/schemas/MeanMedian'
                partisan_bias: '#/components/schemas/PartisanBias'
                proportionality: '#/components/schemas/Proportionality'
                declination: '#/components/schemas/Declination'
                status_quo: '#/components/schemas/StatusQuo'
                core_retention: '#/components/schemas/CoreRetention'
                incumbent_pairs: '#/components/schemas/IncumbentPairs'
                dra_proportionality: '#/components/schemas/DraProportionality'
                dra_competitiveness: '#/components/schemas/DraCompetitiveness'
                dra_minority: '#/components/schemas/DraMinority'
                dra_compactness: '#/components/schemas/DraCompactness'
                dra_splitting: '#/components/schemas/DraSplitting'
                formula: '#/components/schemas/FormulaCriterion'
                weighted_sum: '#/components/schemas/WeightedSum'
          minItems: 1
          maxItems: 16
          description: What to optimise. By default `population_deviation` and `polsby_popper`.
        constraints:
          type: array
          items:
            oneOf:
            - $ref: '#/components/schemas/PopulationDeviation'
            - $ref: '#/components/schemas/PopulationRange'
            - $ref: '#/components/schemas/PolsbyPopper'
            - $ref: '#/components/schemas/Reock'
            - $ref: '#/components/schemas/ConvexHull'
            - $ref: '#/components/schemas/LengthWidth'
            - $ref: '#/components/schemas/CutEdges'
            - $ref: '#/components/schemas/Perimeter'
            - $ref: '#/components/schemas/DetachedPieces'
            - $ref: '#/components/schemas/EnclosedDistricts'
            - $ref: '#/components/schemas/Splits'
            - $ref: '#/components/schemas/CommunitySplits'
            - $ref: '#/components/schemas/GroupShare'
            - $ref: '#/components/schemas/OpportunityDistricts'
            - $ref: '#/components/schemas/Seats'
            - $ref: '#/components/schemas/CompetitiveDistricts'
            - $ref: '#/components/schemas/EfficiencyGap'
            - $ref: '#/components/schemas/MeanMedian'
            - $ref: '#/components/schemas/PartisanBias'
            - $ref: '#/components/schemas/Proportionality'
            - $ref: '#/components/schemas/Declination'
            - $ref: '#/components/schemas/StatusQuo'
            - $ref: '#/components/schemas/CoreRetention'
            - $ref: '#/components/schemas/IncumbentPairs'
            - $ref: '#/components/schemas/DraProportionality'
            - $ref: '#/components/schemas/DraCompetitiveness'
            - $ref: '#/components/schemas/DraMinority'
            - $ref: '#/components/schemas/DraCompactness'
            - $ref: '#/components/schemas/DraSplitting'
            - $ref: '#/components/schemas/FormulaCriterion'
            - $ref: '#/components/schemas/WeightedSum'
            discriminator:
              propertyName: criterion
              mapping:
                population_deviation: '#/components/schemas/PopulationDeviation'
                population_range: '#/components/schemas/PopulationRange'
                polsby_popper: '#/components/schemas/PolsbyPopper'
                reock: '#/components/schemas/Reock'
                convex_hull: '#/components/schemas/ConvexHull'
                length_width: '#/components/schemas/LengthWidth'
                cut_edges: '#/components/schemas/CutEdges'
                perimeter: '#/components/schemas/Perimeter'
                detached_pieces: '#/components/schemas/DetachedPieces'
                enclosed_districts: '#/components/schemas/EnclosedDistricts'
                splits: '#/components/schemas/Splits'
                communities: '#/components/schemas/CommunitySplits'
                group_share: '#/components/schemas/GroupShare'
                opportunity_districts: '#/components/schemas/OpportunityDistricts'
                seats: '#/components/schemas/Seats'
                competitive_districts: '#/components/schemas/CompetitiveDistricts'
                efficiency_gap: '#/components/schemas/EfficiencyGap'
                mean_median: '#/components/schemas/MeanMedian'
                partisan_bias: '#/components/schemas/PartisanBias'
                proportionality: '#/components/schemas/Proportionality'
                declination: '#/components/schemas/Declination'
                status_quo: '#/components/schemas/StatusQuo'
                core_retention: '#/components/schemas/CoreRetention'
                incumbent_pairs: '#/components/schemas/IncumbentPairs'
                dra_proportionality: '#/components/schemas/DraProportionality'
                dra_competitiveness: '#/components/schemas/DraCompetitiveness'
                dra_minority: '#/components/schemas/DraMinority'
                dra_compactness: '#/components/schemas/DraCompactness'
                dra_splitting: '#/components/schemas/DraSplitting'
                formula: '#/components/schemas/FormulaCriterion'
                weighted_sum: '#/components/schemas/WeightedSum'
          maxItems: 32
          description: Criteria with `min` or `max`, which every returned plan meets.
        measures:
          type: array
          items:
            oneOf:
            - $ref: '#/components/schemas/PopulationDeviation'
            - $ref: '#/components/schemas/PopulationRange'
            - $ref: '#/components/schemas/PolsbyPopper'
            - $ref: '#/components/schemas/Reock'
            - $ref: '#/components/schemas/ConvexHull'
            - $ref: '#/components/schemas/LengthWidth'
            - $ref: '#/components/schemas/CutEdges'
            - $ref: '#/components/schemas/Perimeter'
            - $ref: '#/components/schemas/DetachedPieces'
            - $ref: '#/components/schemas/EnclosedDistricts'
            - $ref: '#/components/schemas/Splits'
            - $ref: '#/components/schemas/CommunitySplits'
            - $ref: '#/components/schemas/GroupShare'
            - $ref: '#/components/schemas/OpportunityDistricts'
            - $ref: '#/components/schemas/Seats'
            - $ref: '#/components/schemas/CompetitiveDistricts'
            - $ref: '#/components/schemas/EfficiencyGap'
            - $ref: '#/components/schemas/MeanMedian'
            - $ref: '#/components/schemas/PartisanBias'
            - $ref: '#/components/schemas/Proportionality'
            - $ref: '#/components/schemas/Declination'
            - $ref: '#/components/schemas/StatusQuo'
            - $ref: '#/components/schemas/CoreRetention'
            - $ref: '#/components/schemas/IncumbentPairs'
            - $ref: '#/components/schemas/DraProportionality'
            - $ref: '#/components/schemas/DraCompetitiveness'
            - $ref: '#/components/schemas/DraMinority'
            - $ref: '#/components/schemas/DraCompactness'
            - $ref: '#/components/schemas/DraSplitting'
            - $ref: '#/components/schemas/FormulaCriterion'
            - $ref: '#/components/schemas/WeightedSum'
            discriminator:
              propertyName: criterion
              mapping:
                population_deviation: '#/components/schemas/PopulationDeviation'
                population_range: '#/components/schemas/PopulationRange'
                polsby_popper: '#/components/schemas/PolsbyPopper'
                reock: '#/components/schemas/Reock'
                convex_hull: '#/components/schemas/ConvexHull'
                length_width: '#/components/schemas/LengthWidth'
                cut_edges: '#/components/schemas/CutEdges'
                perimeter: '#/components/schemas/Perimeter'
                detached_pieces: '#/components/schemas/DetachedPieces'
                enclosed_districts: '#/components/schemas/EnclosedDistricts'
                splits: '#/components/schemas/Splits'
                communities: '#/components/schemas/CommunitySplits'
                group_share: '#/components/schemas/GroupShare'
                opportunity_districts: '#/components/schemas/OpportunityDistricts'
                seats: '#/components/schemas/Seats'
                competitive_districts: '#/components/schemas/CompetitiveDistricts'
                efficiency_gap: '#/components/schemas/EfficiencyGap'
                mean_median: '#/components/schemas/MeanMedian'
                partisan_bias: '#/components/schemas/PartisanBias'
                proportionality: '#/components/schemas/Proportionality'
                declination: '#/components/schemas/Declination'
                status_quo: '#/components/schemas/StatusQuo'
                core_retention: '#/components/schemas/CoreRetention'
                incumbent_pairs: '#/components/schemas/IncumbentPairs'
                dra_proportionality: '#/components/schemas/DraProportionality'
                dra_competitiveness: '#/components/schemas/DraCompetitiveness'
                dra_minority: '#/components/schemas/DraMinority'
                dra_compactness: '#/components/schemas/DraCompactness'
                dra_splitting: '#/components/schemas/DraSplitting'
                formula: '#/components/schemas/FormulaCriterion'
                weighted_sum: '#/components/schemas/WeightedSum'
          maxItems: 32
          description: Criteria that are scored for each plan and start, but do not steer.
        start:
          type: array
          items:
            $ref: '#/components/schemas/PlanSource'
          maxItems: 1000
          description: The plans to start from. Without any, each run draws its own.
        improve:
          anyOf:
          - $ref: '#/components/schemas/PlanSource'
          - type: 'null'
          default: null
          description: 'In place of `start`: a plan to improve. Every result is at least as good on every
            objective, and better on one. The share of people who keep their district is added as the
            last objective. If no such plan is found, the job succeeds with none.'
        keep_together:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
            pattern: ^[^\x00]*$
          - type: 'null'
          default: null
          description: 'A column: units that share a value stay in one district.'
        within:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
            pattern: ^[^\x00]*$
          - type: 'null'
          default: null
          description: 'A column: no district crosses its regions'' borders.'
        freeze:
          type: array
          items:
            oneOf:
            - type: integer
              exclusiveMaximum: 9007199254740992
              exclusiveMinimum: -9007199254740992
            - type: string
              maxLength: 255
              pattern: ^[^\x00]*$
          maxItems: 2000
          description: Districts of the first starting plan that stay as they are. By default those that
            are locked, if it is a saved plan.
        method:
          enum:
          - hybrid
          - short_bursts
          - sample
          type: string
          default: hybrid
          description: The self-tuning search, the published algorithm, or a plain chain, filtered.
        chain:
          enum:
          - recom
          - flip
          type: string
          default: recom
          description: The step of `short_bursts` and `sample`.
        trees:
          enum:
          - minimum
          - uniform
          type: string
          default: minimum
          description: The spanning trees of `short_bursts` and `sample`.
        burst_size:
          type: integer
          maximum: 1000000
          minimum: 1
          default: 10
          description: Steps of the chain in one burst.
        burst_growth:
          anyOf:
          - $ref: '#/components/schemas/BurstGrowth'
          - type: 'null'
          default: null
          description: A schedule for the burst size of `short_bursts` and `sample`.
        max_plans:
          type: integer
          maximum: 10000
          minimum: 1
          default: 1000
          description: A larger frontier is thinned where it is crowded.
        samples:
          anyOf:
          - type: integer
            maximum: 50000
            minimum: 0
          - type: 'null'
          default: null
          description: Ordinary plans to score after the search, for comparison. They do not change the
            frontier.
        runs:
          type: integer
          maximum: 256
          minimum: 1
          default: 1
          description: Searches with different random numbers, whose frontiers are merged.
        cooperate:
          type: boolean
          default: false
          description: The runs share what they find, and act as one search. Otherwise they are independent,
            and their `agreement` is reported.
        seed:
          type: integer
          minimum: 0
          exclusiveMaximum: 9007199254740992
          description: The same seed and bursts give the same frontier. Drawn if absent.
        stop:
          $ref: '#/components/schemas/Stop'
        map:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The id of the map.
        name:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
            pattern: ^[^\x00]*$
          - type: 'null'
          default: null
          description: A title, which share links show too.
        metadata:
          type: object
          additionalProperties:
            type: string
            maxLength: 500
            pattern: ^[^\x00]*$
          maxProperties: 50
          description: Your own strings, only stored. Share links leave it out.
        parent:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
            pattern: ^[^\x00]*$
          - type: 'null'
          default: null
          description: An earlier job on this map that this continues.
      required:
      - districts
      - map
      title: JobSubmission
      description: A search on an uploaded map. Only `map` and `districts` are required.
      additionalProperties: false
    JoinReport:
      type: object
      properties:
        units_with_row:
          type: integer
        added:
          type: array
          items:
            type: string
          description: Columns that are new to the map.
        changed:
          type: array
          items:
            type: string
          description: Columns of the map in which some value changed.
        unchanged:
          type: array
          items:
            type: string
          description: Columns of the table that the map had already.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Notice'
          description: Those of this join alone.
      required:
      - units_with_row
      - added
      - changed
      - unchanged
      - warnings
      title: JoinReport
      description: What one join did.
    JoinedMap:
      type: object
      properties:
        id:
          type: string
        name:
          type: string
        status:
          enum:
          - queued
          - running
          - ready
          - failed
          type: string
        visibility:
          enum:
          - private
          - public
          type: string
          description: Every user can work on a public map, in private.
        units:
          anyOf:
          - type: integer
          - type: 'null'
        edges:
          anyOf:
          - type: integer
          - type: 'null'
        population:
          anyOf:
          - type: integer
          - type: number
          - type: 'null'
        columns:
          type: array
          items:
            type: string
        numeric_columns:
          type: array
          items:
            type: string
        titles:
          type: object
          additionalProperties:
            type: string
          description: By column, for those that have a title.
        layers:
          type: array
          items:
            $ref: '#/components/schemas/MapLayer'
        has_shapes:
          anyOf:
          - type: boolean
          - type: 'null'
        links:
          type: array
          items:
            $ref: '#/components/schemas/IslandLink'
        revision:
          type: integer
          description: Grows with each change. A job keeps the one it began on.
        checksum:
          anyOf:
          - type: string
          - type: 'null'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Notice'
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
        created_at:
          type: string
          format: date-time
        join:
          $ref: '#/components/schemas/JoinReport'
      required:
      - id
      - name
      - status
      - visibility
      - units
      - edges
      - population
      - columns
      - numeric_columns
      - titles
      - layers
      - has_shapes
      - links
      - revision
      - checksum
      - warnings
      - error
      - created_at
      - join
      title: JoinedMap
      description: The map after a join. Its `warnings` include all of the join's.
    Key:
      type: object
      properties:
        id:
          type: string
        name:
          type: string
        prefix:
          type: string
          description: The first characters of the key, to tell it by.
        scopes:
          type: array
          items:
            enum:
            - read
            - write
            type: string
        expires_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        created_by:
          anyOf:
          - $ref: '#/components/schemas/Administrator'
          - type: 'null'
          description: Who made it for you, if anybody did.
        created_at:
          type: string
          format: date-time
      required:
      - id
      - name
      - prefix
      - scopes
      - expires_at
      - created_by
      - created_at
      title: Key
    KeyCreation:
      type: object
      properties:
        key:
          type: string
          description: The key's id.
        prefix:
          type: string
        created_by:
          $ref: '#/components/schemas/Administrator'
      required:
      - key
      - prefix
      - created_by
      title: KeyCreation
    KeyList:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Key'
        next:
          anyOf:
          - type: string
          - type: 'null'
          description: The URL of the next page.
      required:
      - items
      - next
      title: KeyList
    KeyRequest:
      type: object
      properties:
        name:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          default: ''
          description: What the key is for.
        scopes:
          anyOf:
          - type: array
            items:
              enum:
              - read
              - write
              type: string
            minItems: 1
            maxItems: 10
          - type: 'null'
          default: null
          description: By default those of the key that you use.
        expires_in:
          anyOf:
          - type: number
            maximum: 3153600000
            exclusiveMinimum: 0
          - type: 'null'
          default: null
          description: Seconds. By default it lasts as long as the key that you use.
      title: KeyRequest
      description: A key cannot make one that has more scopes, or lasts longer.
      additionalProperties: false
    LayerUpload:
      type: object
      properties:
        as:
          enum:
          - counts
          - points
          - regions
          - communities
          - blocks
          type: string
          description: '`counts`: the polygons'' `columns` are shared out among the units. `points`: a
            column of the number in each unit. `regions`: a column of labels. `communities`: polygons
            that may overlap. `blocks`: block ids and their units.'
        name:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: 'Of the new column or layer. For `counts` it is optional: it renames one column,
            and is put before the names of several.'
        title:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: What pages and packets call the new column.
        columns:
          type: string
          maxLength: 10000
          description: With commas. For `counts`, those to share out. For a table of `points`, its longitude
            and latitude, or x and y.
        column:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The file's column of labels, or for `blocks` that of block ids.
        weight:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: For `counts`, the map's column to share by; by default the population. For `blocks`,
            the file's column of people.
        partial:
          enum:
          - area
          - all
          - none
          type: string
          description: 'For `counts`: what the map gets of a polygon that it covers less than 90% of.
            `area`, the default, is that share of the counts.'
        table_id:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: 'For `blocks`: the file''s column of unit ids.'
        replace:
          type: boolean
          default: false
          description: Replace the map's columns of the same names.
        layer:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: Which layer or sheet, if the file has several.
        crs:
          type: string
          maxLength: 10000
          pattern: ^[^\x00]*$
          description: 'Overrides the file''s: `EPSG:26915`.'
        encoding:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: Of the file's text, such as `cp1250`.
        decimal:
          enum:
          - .
          - ','
          type: string
          description: The decimal mark, where 1.204 could be read both ways.
        file:
          type: string
          format: binary
          description: Shapes in any format of a map, and in any coordinate system. `points` and `blocks`
            may also be a table.
      required:
      - as
      - file
      title: LayerUpload
      additionalProperties: false
    LengthWidth:
      type: object
      properties:
        criterion:
          const: length_width
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        aggregate:
          enum:
          - min
          - mean
          - inverse_mean
          - sum
          type: string
          default: min
          description: 'For a ratio: the worst district, the mean, or the mean of reciprocals (whose goal
            is min). For a difference: the sum, which is then the default, or the mean.'
        rank:
          anyOf:
          - type: integer
            maximum: 2000
            minimum: 1
          - type: 'null'
          default: null
          description: Score the district with this place from the bottom; 1 is the worst.
        measure:
          enum:
          - ratio
          - difference
          type: string
          default: ratio
          description: How the two extents are compared. A difference has the goal min.
      required:
      - criterion
      title: LengthWidth
      description: 'The shorter over the longer of a district''s north-south and east-west extents, in
        an

        equal-area projection centred on the map. The `measure` `difference` is instead the longer less

        the shorter, in metres, summed over the districts as in Iowa Code 42.4.'
      additionalProperties: false
    Location:
      type: object
      properties:
        unit:
          type: string
        district:
          anyOf:
          - type: integer
          - type: string
      required:
      - unit
      - district
      title: Location
    Map:
      type: object
      properties:
        id:
          type: string
        name:
          type: string
        status:
          enum:
          - queued
          - running
          - ready
          - failed
          type: string
        visibility:
          enum:
          - private
          - public
          type: string
          description: Every user can work on a public map, in private.
        units:
          anyOf:
          - type: integer
          - type: 'null'
        edges:
          anyOf:
          - type: integer
          - type: 'null'
        population:
          anyOf:
          - type: integer
          - type: number
          - type: 'null'
        columns:
          type: array
          items:
            type: string
        numeric_columns:
          type: array
          items:
            type: string
        titles:
          type: object
          additionalProperties:
            type: string
          description: By column, for those that have a title.
        layers:
          type: array
          items:
            $ref: '#/components/schemas/MapLayer'
        has_shapes:
          anyOf:
          - type: boolean
          - type: 'null'
        links:
          type: array
          items:
            $ref: '#/components/schemas/IslandLink'
        revision:
          type: integer
          description: Grows with each change. A job keeps the one it began on.
        checksum:
          anyOf:
          - type: string
          - type: 'null'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Notice'
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
        created_at:
          type: string
          format: date-time
      required:
      - id
      - name
      - status
      - visibility
      - units
      - edges
      - population
      - columns
      - numeric_columns
      - titles
      - layers
      - has_shapes
      - links
      - revision
      - checksum
      - warnings
      - error
      - created_at
      title: Map
      description: The figures are null, and the lists empty, until it is ready.
    MapChanges:
      type: object
      properties:
        visibility:
          enum:
          - private
          - public
          type: string
          description: Only an administrator makes a map public.
      required:
      - visibility
      title: MapChanges
      additionalProperties: false
    MapLayer:
      type: object
      properties:
        name:
          type: string
        as:
          enum:
          - communities
          - blocks
          type: string
        count:
          type: integer
          description: Of its communities or blocks.
      required:
      - name
      - as
      - count
      title: MapLayer
      description: Layers of counts, points and regions become columns, so they are not listed as layers.
    MapList:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Map'
        next:
          anyOf:
          - type: string
          - type: 'null'
          description: The URL of the next page.
      required:
      - items
      - next
      title: MapList
    MapUpload:
      type: object
      properties:
        file:
          type: string
          format: binary
          description: Zipped shapefile, GeoJSON, TopoJSON, GeoPackage, FlatGeobuf, GeoParquet, KML, KMZ,
            zipped file geodatabase or GerryChain JSON; gzipped too. Its content decides which.
        population:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The column of populations.
        id:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The column of unit ids, or several with commas.
        name:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: By default the file's name.
        crs:
          type: string
          maxLength: 10000
          pattern: ^[^\x00]*$
          description: 'Overrides the file''s: `EPSG:26915`.'
        layer:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: Which layer of the file, or which sheet of `attributes`.
        attributes:
          type: string
          format: binary
          description: A CSV or xlsx table to join on the id.
        adjacency:
          enum:
          - rook
          - queen
          type: string
          default: rook
          description: '`queen` counts corners too.'
        islands:
          enum:
          - link
          - refuse
          type: string
          default: link
          description: If the map is in pieces.
        dissolve:
          type: boolean
          default: false
          description: Rows that share an id become one unit.
        sum_columns:
          type: string
          maxLength: 10000
          pattern: ^[^\x00]*$
          description: 'With `dissolve`: columns to add up in any case, separated by commas.'
        table_id:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The table's column of unit ids, or several with commas. By default the one that
            has them.
        decimal:
          enum:
          - .
          - ','
          type: string
          description: The decimal mark, where 1.204 could be read both ways.
        encoding:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: Of text that is not Unicode, such as `shift_jis` or `cp1250`.
        rows:
          const: sum
          type: string
          description: '`sum` adds up the table''s rows of each unit.'
        pivot:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: A column of a long table, such as the party, or several with commas. Each of its
            values gets columns named `TITLE.VALUE`.
      required:
      - file
      - population
      title: MapUpload
      additionalProperties: false
    MeanMedian:
      type: object
      properties:
        criterion:
          const: mean_median
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        votes:
          oneOf:
          - type: array
            items:
              type: string
              minLength: 1
              maxLength: 255
              pattern: ^[^\x00]*$
            minItems: 2
            maxItems: 2
          - type: array
            items:
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 255
                pattern: ^[^\x00]*$
              minItems: 2
              maxItems: 2
            minItems: 1
            maxItems: 16
          description: The first party's votes, then the second's. With a list of such pairs, the score
            is the mean of the elections' scores.
        signed:
          type: boolean
          default: false
          description: Keep the sign, which is positive in the first party's favour.
      required:
      - criterion
      - votes
      title: MeanMedian
      description: 'The median of the first party''s district shares less their mean. A district without
        votes

        has a share of one half.'
      additionalProperties: false
    MeasureInfo:
      type: object
      properties:
        name:
          type: string
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          description: The way that is better, if the criterion has one.
      required:
      - name
      - goal
      title: MeasureInfo
    MessagePart:
      type: object
      properties:
        text:
          type: string
        value:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        unit:
          anyOf:
          - enum:
            - share
            - people
            - count
            type: string
          - type: 'null'
          default: null
        notation:
          type: boolean
          default: false
      required:
      - text
      title: MessagePart
      description: 'Some of a message''s text: words, or one figure with its `value`.


        A `share` of 0.05 is 5%. `notation` marks advice on how to write a request in JSON, which a

        form leaves out.'
    MovedUnit:
      type: object
      properties:
        unit:
          type: string
        population:
          anyOf:
          - type: integer
          - type: number
        old_district:
          anyOf:
          - type: integer
          - type: string
        new_district:
          anyOf:
          - type: integer
          - type: string
      required:
      - unit
      - population
      - old_district
      - new_district
      title: MovedUnit
    Moves:
      type: object
      properties:
        people:
          anyOf:
          - type: integer
          - type: number
        share:
          type: number
          description: 'Of all people: 1 less `core_retention`.'
        units:
          type: array
          items:
            $ref: '#/components/schemas/MovedUnit'
          description: The most populous first.
      required:
      - people
      - share
      - units
      title: Moves
      description: Who changes district, when old and new districts are paired so that most people stay.
    NewColumn:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
        formula:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 2000
            pattern: ^[^\x00]*$
          - type: 'null'
          default: null
          description: Of each unit's own values, written as for the criterion `formula`.
        id_prefix:
          anyOf:
          - type: integer
            ge: 1
            le: 255
          - type: 'null'
          default: null
          description: So many characters from the start of each unit's id.
        join:
          anyOf:
          - type: array
            items:
              type: string
              minLength: 1
              maxLength: 255
              pattern: ^[^\x00]*$
            minItems: 2
            maxItems: 8
          - type: 'null'
          default: null
          description: Columns whose labels are put together. Blank where any of them is.
        title:
          anyOf:
          - type: string
            maxLength: 255
            pattern: ^[^\x00]*$
          - type: 'null'
          default: null
          description: What pages and packets call the column. An empty one removes it.
        replace:
          type: boolean
          default: false
          description: Replace a column of this name.
      required:
      - name
      title: NewColumn
      description: One of `formula`, `id_prefix` and `join`. With none, it gives a column its `title`.
      additionalProperties: false
    NewKey:
      type: object
      properties:
        id:
          type: string
        name:
          type: string
        prefix:
          type: string
          description: The first characters of the key, to tell it by.
        scopes:
          type: array
          items:
            enum:
            - read
            - write
            type: string
        expires_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        created_by:
          anyOf:
          - $ref: '#/components/schemas/Administrator'
          - type: 'null'
          description: Who made it for you, if anybody did.
        created_at:
          type: string
          format: date-time
        key:
          type: string
          description: 'Shown only this once: the server keeps a hash.'
      required:
      - id
      - name
      - prefix
      - scopes
      - expires_at
      - created_by
      - created_at
      - key
      title: NewKey
    NewUser:
      type: object
      properties:
        id:
          type: string
        name:
          type: string
        admin:
          type: boolean
        disabled:
          type: boolean
        quotas:
          $ref: '#/components/schemas/Quotas'
        created_at:
          type: string
          format: date-time
        key:
          type: string
          description: 'Shown only this once: the server keeps a hash.'
      required:
      - id
      - name
      - admin
      - disabled
      - quotas
      - created_at
      - key
      title: NewUser
    NewWebhook:
      type: object
      properties:
        id:
          type: string
        url:
          type: string
        events:
          type: array
          items:
            enum:
            - job.succeeded
            - job.failed
            - job.cancelled
            - map.ready
            - map.failed
            type: string
        disabled:
          type: boolean
          default: false
          description: Its receiver answered 410, so it gets no events.
        deliveries:
          type: array
          items:
            $ref: '#/components/schemas/Delivery'
          description: The latest 20, newest first.
        created_at:
          type: string
          format: date-time
        secret:
          type: string
          description: For checking signatures. Shown only this once.
      required:
      - id
      - url
      - events
      - deliveries
      - created_at
      - secret
      title: NewWebhook
    Notice:
      type: object
      properties:
        code:
          type: string
        detail:
          type: string
        units:
          type: array
          items:
            type: string
          default: []
        parts:
          type: array
          items:
            $ref: '#/components/schemas/MessagePart'
          default: []
        columns:
          type: array
          items:
            type: string
          default: []
      required:
      - code
      - detail
      title: Notice
      description: 'Something that was repaired, guessed or skipped. Programs match on `code`.


        `units` has the ids of some units that it is about. `parts` is as in an error. A map''s warning

        that has `columns` is about those alone, and goes when they are replaced or deleted.'
    ObjectiveInfo:
      type: object
      properties:
        name:
          type: string
        goal:
          enum:
          - min
          - max
          type: string
        best:
          anyOf:
          - type: integer
          - type: number
          - type: 'null'
          description: The best score on the frontier, once it has a plan.
        bound:
          anyOf:
          - type: integer
          - type: number
          - type: 'null'
          description: 'Proven: no valid plan scores better than this, and perhaps none as well. Null
            where no bound is known.'
        optimal:
          type: boolean
          description: Whether `best` meets `bound`. If false, `best` may be optimal all the same.
      required:
      - name
      - goal
      - best
      - bound
      - optimal
      title: ObjectiveInfo
    OfferedColumns:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/NewColumn'
          description: Each can be sent as it is to add that column.
        next:
          type: 'null'
      required:
      - items
      - next
      title: OfferedColumns
    OpportunityDistricts:
      type: object
      properties:
        criterion:
          const: opportunity_districts
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        group:
          oneOf:
          - type: string
            minLength: 1
            maxLength: 255
            pattern: ^[^\x00]*$
          - type: array
            items:
              type: string
              minLength: 1
              maxLength: 255
              pattern: ^[^\x00]*$
            minItems: 1
            maxItems: 16
          description: 'The group''s people in each unit. Several columns are added up: a coalition.'
        total:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
            pattern: ^[^\x00]*$
          - type: 'null'
          default: null
          description: What the group is a share of. By default the map's population.
        threshold:
          type: number
          maximum: 1
          minimum: 0
          default: 0.5
          description: The share to reach, as a fraction.
        strict:
          type: boolean
          default: false
          description: The share must be above the threshold.
        partial:
          type: boolean
          default: false
          description: Add the highest share among the districts that fall short.
      required:
      - criterion
      - group
      title: OpportunityDistricts
      description: The number of districts in which a group's share reaches a threshold.
      additionalProperties: false
    OptionInfo:
      type: object
      properties:
        name:
          type: string
        type:
          anyOf:
          - $ref: '#/components/schemas/Holds'
          - enum:
            - integer
            - number
            - boolean
            - choice
            type: string
          description: A `_column` is the name of a column, and `vote_columns` a list of two.
        several:
          type: boolean
          description: Whether the option also takes a list of such values.
        description:
          type: string
        required:
          type: boolean
        default:
          anyOf:
          - type: string
          - type: integer
          - type: number
          - type: boolean
          - type: 'null'
        choices:
          anyOf:
          - type: array
            items:
              type: string
          - type: 'null'
        minimum:
          anyOf:
          - type: number
          - type: 'null'
        maximum:
          anyOf:
          - type: number
          - type: 'null'
      required:
      - name
      - type
      - several
      - description
      - required
      - default
      - choices
      - minimum
      - maximum
      title: OptionInfo
    PartisanBias:
      type: object
      properties:
        criterion:
          const: partisan_bias
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        votes:
          oneOf:
          - type: array
            items:
              type: string
              minLength: 1
              maxLength: 255
              pattern: ^[^\x00]*$
            minItems: 2
            maxItems: 2
          - type: array
            items:
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 255
                pattern: ^[^\x00]*$
              minItems: 2
              maxItems: 2
            minItems: 1
            maxItems: 16
          description: The first party's votes, then the second's. With a list of such pairs, the score
            is the mean of the elections' scores.
        signed:
          type: boolean
          default: false
          description: Keep the sign, which is positive in the first party's favour.
        at:
          enum:
          - mean
          - even
          type: string
          default: mean
          description: Every district's share is shifted alike, until their mean is one half, or until
            the total vote is even.
      required:
      - criterion
      - votes
      title: PartisanBias
      description: 'The first party''s share of the seats in a tied election, less one half. A district
        without

        votes has a share of one half.'
      additionalProperties: false
    Perimeter:
      type: object
      properties:
        criterion:
          const: perimeter
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
      required:
      - criterion
      title: Perimeter
      description: 'The districts'' perimeters added up: in metres, or in the file''s own units for a
        graph or a

        map on a plane.'
      additionalProperties: false
    PlanDocument:
      type: object
      properties:
        scores:
          type: object
          additionalProperties:
            anyOf:
            - type: integer
            - type: number
        districts:
          type: array
          items:
            $ref: '#/components/schemas/DistrictFigures'
        contiguous:
          type: boolean
          description: Whether each district's units are connected in the graph.
        detached_pieces:
          type: integer
          description: Pieces of districts beyond one each, on the ground. A `contiguous` plan can have
            some, where a unit is itself in several parts.
        enclosed_districts:
          anyOf:
          - type: integer
          - type: 'null'
          description: Districts that one other wholly surrounds. Null if the map's outer border is unknown.
        id:
          type: string
        measures:
          type: object
          additionalProperties:
            anyOf:
            - type: integer
            - type: number
          description: The request's measures and constraints, by name.
        assignment:
          type: object
          additionalProperties:
            anyOf:
            - type: integer
            - type: string
        moved:
          anyOf:
          - $ref: '#/components/schemas/Moves'
          - type: 'null'
          default: null
          description: 'In a job with `improve`: the changes from that plan.'
      required:
      - scores
      - districts
      - contiguous
      - detached_pieces
      - enclosed_districts
      - id
      - assignment
      title: PlanDocument
    PlanForm:
      type: object
      properties:
        file:
          type: string
          format: binary
          description: A block assignment file, with each unit's id and district; or the districts' outlines
            in any format of a map. Each unit then joins the district that covers most of it.
        table_id:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The table's column of unit ids, or several with commas. By default the one that
            has them.
        column:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The file's column of districts.
        layer:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: Which layer, table or sheet to read.
        crs:
          type: string
          maxLength: 10000
          pattern: ^[^\x00]*$
          description: 'Overrides the file''s: `EPSG:26915`.'
        encoding:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: Of text that is not Unicode, such as `shift_jis` or `cp1250`.
        map:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The id of the map.
        parent:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The saved plan that this is an edit of, whose members and locks it keeps.
        districts:
          type: integer
          maximum: 2000
          minimum: 2
          description: If given, a plan with another number of districts is refused.
        name:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: By default the file's name.
        members:
          type: string
          default: null
          description: The members that each district elects, by label or in the order of the labels.
            JSON, or numbers with commas. By default the file's own.
        locked:
          type: string
          default: null
          description: Districts that a job from this plan freezes. JSON, or labels with commas.
        metadata:
          type: string
          description: Your own strings, as a JSON object.
      required:
      - file
      - map
      title: PlanForm
      additionalProperties: false
    PlanRequest:
      type: object
      properties:
        map:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The id of the map.
        parent:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
            pattern: ^[^\x00]*$
          - type: 'null'
          default: null
          description: The saved plan that this is an edit of, whose members and locks it keeps.
        districts:
          anyOf:
          - type: integer
            maximum: 2000
            minimum: 2
          - type: 'null'
          default: null
          description: If given, a plan with another number of districts is refused.
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          default: Plan
        source:
          $ref: '#/components/schemas/PlanSource'
        members:
          anyOf:
          - oneOf:
            - type: array
              items:
                type: integer
                maximum: 100
                minimum: 1
              maxItems: 2000
            - type: object
              additionalProperties:
                type: integer
                maximum: 100
                minimum: 1
              maxProperties: 2000
          - type: 'null'
          default: null
          description: The members that each district elects, by label or in the order of the labels.
        locked:
          anyOf:
          - type: array
            items:
              oneOf:
              - type: integer
                exclusiveMaximum: 9007199254740992
                exclusiveMinimum: -9007199254740992
              - type: string
                maxLength: 255
                pattern: ^[^\x00]*$
            maxItems: 2000
          - type: 'null'
          default: null
          description: Districts that a job from this plan freezes.
        metadata:
          type: object
          additionalProperties:
            type: string
            maxLength: 500
            pattern: ^[^\x00]*$
          maxProperties: 50
          description: Your own strings, only stored. Share links leave it out.
      required:
      - map
      - source
      title: PlanRequest
      description: A plan from a job or another saved plan has that one's members and locks by default.
      additionalProperties: false
    PlanSource:
      type: object
      properties:
        column:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
            pattern: ^[^\x00]*$
          - type: 'null'
          default: null
          description: A column of the map, or an uploaded plan's name.
        assignment:
          anyOf:
          - type: object
            additionalProperties:
              anyOf:
              - oneOf:
                - type: integer
                  exclusiveMaximum: 9007199254740992
                  exclusiveMinimum: -9007199254740992
                - type: string
                  maxLength: 255
                  pattern: ^[^\x00]*$
              - type: 'null'
          - type: 'null'
          default: null
          description: Each unit's district, by unit id.
        saved:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
            pattern: ^[^\x00]*$
          - type: 'null'
          default: null
          description: The id of a saved plan, with its members and locks.
        job:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
            pattern: ^[^\x00]*$
          - type: 'null'
          default: null
          description: 'An earlier job: its whole frontier, or with `plan` one.'
        plan:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
            pattern: ^[^\x00]*$
          - type: 'null'
          default: null
          description: The id of a plan on that job's frontier.
        start:
          anyOf:
          - type: integer
            maximum: 1000000
            minimum: 0
          - type: 'null'
          default: null
          description: 'In place of `plan`: that job''s own copy of a starting plan, counted from 0.'
        packed:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: A job's own copy of a plan, as its `request` shows it.
        members:
          anyOf:
          - oneOf:
            - type: array
              items:
                type: integer
                maximum: 100
                minimum: 1
              maxItems: 2000
            - type: object
              additionalProperties:
                type: integer
                maximum: 100
                minimum: 1
              maxProperties: 2000
          - type: 'null'
          default: null
          description: 'With `column` or `assignment`: the members that each district elects, by label
            or in the order of the labels.'
        name:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
            pattern: ^[^\x00]*$
          - type: 'null'
          default: null
          description: What pages and packets call it, as a starting plan.
      title: PlanSource
      description: 'A plan: exactly one of `column`, `assignment`, `saved`, `job` and `packed`.'
      additionalProperties: false
    PlanUpload:
      type: object
      properties:
        file:
          type: string
          format: binary
          description: A block assignment file, with each unit's id and district; or the districts' outlines
            in any format of a map. Each unit then joins the district that covers most of it.
        table_id:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The table's column of unit ids, or several with commas. By default the one that
            has them.
        column:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The file's column of districts.
        layer:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: Which layer, table or sheet to read.
        crs:
          type: string
          maxLength: 10000
          pattern: ^[^\x00]*$
          description: 'Overrides the file''s: `EPSG:26915`.'
        encoding:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: Of text that is not Unicode, such as `shift_jis` or `cp1250`.
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The column to keep it in. A plan of this name is replaced.
        replace:
          type: boolean
          default: false
          description: Overwrite a column that is no plan.
      required:
      - file
      - name
      title: PlanUpload
      additionalProperties: false
    PolsbyPopper:
      type: object
      properties:
        criterion:
          const: polsby_popper
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        aggregate:
          enum:
          - min
          - mean
          - inverse_mean
          type: string
          default: min
          description: The worst district, the mean, or the mean of reciprocals (whose goal is min).
        rank:
          anyOf:
          - type: integer
            maximum: 2000
            minimum: 1
          - type: 'null'
          default: null
          description: Score the district with this place from the bottom; 1 is the worst.
      required:
      - criterion
      title: PolsbyPopper
      description: 'A district''s area over that of a circle with the same perimeter,

        `4 pi area / perimeter^2`, measured on the ellipsoid.'
      additionalProperties: false
    PopulationDeviation:
      type: object
      properties:
        criterion:
          const: population_deviation
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        unit:
          enum:
          - share
          - people
          type: string
          default: share
          description: A share of each district's ideal, or a number of people.
      required:
      - criterion
      title: PopulationDeviation
      description: 'How far the worst district is from its ideal: the largest `abs(population / ideal
        - 1)`,

        or in people the largest `abs(population - ideal)`.'
      additionalProperties: false
    PopulationRange:
      type: object
      properties:
        criterion:
          const: population_range
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        unit:
          enum:
          - share
          - people
          type: string
          default: share
          description: A share of each district's ideal, or a number of people.
      required:
      - criterion
      title: PopulationRange
      description: 'The largest district''s population less the smallest''s. If districts have different
        ideals,

        it is the range of their deviations from those ideals.'
      additionalProperties: false
    Problem:
      type: object
      properties:
        type:
          type: string
        title:
          type: string
        status:
          type: integer
        detail:
          type: string
          description: The cause and the way out.
        errors:
          anyOf:
          - type: array
            items:
              $ref: '#/components/schemas/FieldProblem'
          - type: 'null'
          default: null
          description: The fields at fault, if any is.
        parts:
          anyOf:
          - type: array
            items:
              $ref: '#/components/schemas/MessagePart'
          - type: 'null'
          default: null
          description: '`detail` in pieces, if it has figures that a page may write in its own way.'
      required:
      - type
      - title
      - status
      - detail
      title: Problem
      description: An error, as in RFC 9457.
    Progress:
      type: object
      properties:
        fraction:
          type: number
        bursts:
          type: integer
        steps:
          type: integer
        cpu_seconds:
          type: number
      required:
      - fraction
      - bursts
      - steps
      - cpu_seconds
      title: Progress
      description: Summed over the runs, as of their last checkpoints.
    Proportionality:
      type: object
      properties:
        criterion:
          const: proportionality
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        votes:
          oneOf:
          - type: array
            items:
              type: string
              minLength: 1
              maxLength: 255
              pattern: ^[^\x00]*$
            minItems: 2
            maxItems: 2
          - type: array
            items:
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 255
                pattern: ^[^\x00]*$
              minItems: 2
              maxItems: 2
            minItems: 1
            maxItems: 16
          description: The first party's votes, then the second's. With a list of such pairs, the score
            is the mean of the elections' scores.
        signed:
          type: boolean
          default: false
          description: Keep the sign, which is positive in the first party's favour.
      required:
      - criterion
      - votes
      title: Proportionality
      description: 'The first party''s share of the seats less its share of the two-party vote. A tie
        is no

        win.'
      additionalProperties: false
    QuotaChanges:
      type: object
      properties:
        waiting_jobs:
          anyOf:
          - type: integer
            minimum: 0
            exclusiveMaximum: 9007199254740992
          - type: 'null'
          default: null
        cpu_seconds:
          anyOf:
          - type: integer
            minimum: 1
            exclusiveMaximum: 9007199254740992
          - type: 'null'
          default: null
        cpu_seconds_per_day:
          anyOf:
          - type: integer
            minimum: 1
            exclusiveMaximum: 9007199254740992
          - type: 'null'
          default: null
        stored_bytes:
          anyOf:
          - type: integer
            minimum: 0
            exclusiveMaximum: 9007199254740992
          - type: 'null'
          default: null
        requests_per_minute:
          anyOf:
          - type: integer
            minimum: 1
            exclusiveMaximum: 9007199254740992
          - type: 'null'
          default: null
      title: QuotaChanges
      description: Null returns a quota to the server's default.
      additionalProperties: false
    Quotas:
      type: object
      properties:
        waiting_jobs:
          type: integer
          description: Jobs that are queued or running.
        cpu_seconds:
          type: integer
          description: CPU time of one job, summed over its runs.
        cpu_seconds_per_day:
          type: integer
          description: CPU time of all jobs, from midnight UTC.
        stored_bytes:
          type: integer
          description: Maps, jobs and saved plans together.
        requests_per_minute:
          type: integer
      required:
      - waiting_jobs
      - cpu_seconds
      - cpu_seconds_per_day
      - stored_bytes
      - requests_per_minute
      title: Quotas
    Readiness:
      type: object
      properties:
        status:
          const: ok
          type: string
        version:
          type: string
        checks:
          type: object
          additionalProperties:
            enum:
            - up
            - down
            type: string
      required:
      - status
      - version
      - checks
      title: Readiness
    ReferenceAxis:
      type: object
      properties:
        best:
          type: number
        worst:
          type: number
        logarithmic:
          type: boolean
      required:
      - best
      - worst
      - logarithmic
      title: ReferenceAxis
      description: A score counts 1 at `best` and 0 at `worst`, so a hypervolume is between 0 and 1.
    Reock:
      type: object
      properties:
        criterion:
          const: reock
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        aggregate:
          enum:
          - min
          - mean
          - inverse_mean
          type: string
          default: min
          description: The worst district, the mean, or the mean of reciprocals (whose goal is min).
        rank:
          anyOf:
          - type: integer
            maximum: 2000
            minimum: 1
          - type: 'null'
          default: null
          description: Score the district with this place from the bottom; 1 is the worst.
      required:
      - criterion
      title: Reock
      description: 'A district''s area over that of the smallest circle around it, in an equal-area projection

        centred on the map.'
      additionalProperties: false
    Repeat:
      type: object
      properties:
        request:
          type: object
          additionalProperties: true
          description: The request with every default filled in.
        bursts:
          type: array
          items:
            type: integer
          description: The bursts that each run made.
        map_checksum:
          type: string
        version:
          type: string
          description: The version of Burstfront that began the search.
        exact:
          type: boolean
          description: Whether that is sure to give this frontier. False while the job runs, if it was
            stopped from outside or within a burst, and if it went on under another version.
      required:
      - request
      - bursts
      - map_checksum
      - version
      - exact
      title: Repeat
      description: 'To get this frontier again, send `request` with `stop` set to `{"bursts": bursts}`.'
    RunHistory:
      type: object
      properties:
        run:
          type: integer
        points:
          type: array
          items:
            $ref: '#/components/schemas/HistoryEntry'
      required:
      - run
      - points
      title: RunHistory
    SamplesDocument:
      type: object
      properties:
        scores:
          type: array
          items:
            type: object
            additionalProperties:
              anyOf:
              - type: integer
              - type: number
          description: For each plan, its objectives' scores by name.
        caveat:
          type: string
          default: Ordinary plans come from a plain chain that ignores the constraints. They are no calibrated
            ensemble, and cannot show that a plan is an outlier.
      required:
      - scores
      title: SamplesDocument
      description: 'The scores of ordinary plans: none unless the job asked for `samples`.'
    SavedPlan:
      type: object
      properties:
        id:
          type: string
        map:
          type: string
        name:
          type: string
        partition:
          type: string
          description: The id that these districts have on any frontier.
        labels:
          type: array
          items:
            anyOf:
            - type: integer
            - type: string
          description: Its districts, in order.
        members:
          anyOf:
          - type: array
            items:
              type: integer
          - type: 'null'
          description: In the order of `labels`. Null for 1 each.
        locked:
          type: array
          items:
            anyOf:
            - type: integer
            - type: string
          description: A job that starts from it freezes these districts.
        parent:
          anyOf:
          - type: string
          - type: 'null'
          description: The saved plan that it was made from, even if deleted.
        metadata:
          type: object
          additionalProperties:
            type: string
            maxLength: 500
            pattern: ^[^\x00]*$
          maxProperties: 50
          description: Your own strings, only stored. Share links leave it out.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Notice'
        created_at:
          type: string
          format: date-time
      required:
      - id
      - map
      - name
      - partition
      - labels
      - members
      - locked
      - parent
      - metadata
      - warnings
      - created_at
      title: SavedPlan
      description: It never changes. An edit is saved as a new plan, with this one as its `parent`.
    SavedPlanDocument:
      type: object
      properties:
        id:
          type: string
        map:
          type: string
        name:
          type: string
        partition:
          type: string
          description: The id that these districts have on any frontier.
        labels:
          type: array
          items:
            anyOf:
            - type: integer
            - type: string
          description: Its districts, in order.
        members:
          anyOf:
          - type: array
            items:
              type: integer
          - type: 'null'
          description: In the order of `labels`. Null for 1 each.
        locked:
          type: array
          items:
            anyOf:
            - type: integer
            - type: string
          description: A job that starts from it freezes these districts.
        parent:
          anyOf:
          - type: string
          - type: 'null'
          description: The saved plan that it was made from, even if deleted.
        metadata:
          type: object
          additionalProperties:
            type: string
            maxLength: 500
            pattern: ^[^\x00]*$
          maxProperties: 50
          description: Your own strings, only stored. Share links leave it out.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Notice'
        created_at:
          type: string
          format: date-time
        scores:
          type: object
          additionalProperties:
            anyOf:
            - type: integer
            - type: number
        districts:
          type: array
          items:
            $ref: '#/components/schemas/DistrictFigures'
        contiguous:
          type: boolean
          description: Whether each district's units are connected in the graph.
        detached_pieces:
          type: integer
          description: Pieces of districts beyond one each, on the ground. A `contiguous` plan can have
            some, where a unit is itself in several parts.
        enclosed_districts:
          anyOf:
          - type: integer
          - type: 'null'
          description: Districts that one other wholly surrounds. Null if the map's outer border is unknown.
        measures:
          type: object
          additionalProperties:
            anyOf:
            - type: integer
            - type: number
          description: The request's measures and constraints, by name.
        assignment:
          type: object
          additionalProperties:
            anyOf:
            - type: integer
            - type: string
        moved:
          anyOf:
          - $ref: '#/components/schemas/Moves'
          - type: 'null'
          default: null
          description: 'In a job with `improve`: the changes from that plan.'
      required:
      - id
      - map
      - name
      - partition
      - labels
      - members
      - locked
      - parent
      - metadata
      - warnings
      - created_at
      - scores
      - districts
      - contiguous
      - detached_pieces
      - enclosed_districts
      - assignment
      title: SavedPlanDocument
      description: A saved plan with its scores, its districts' figures and its assignment.
    SavedPlanList:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/SavedPlan'
        next:
          anyOf:
          - type: string
          - type: 'null'
          description: The URL of the next page.
      required:
      - items
      - next
      title: SavedPlanList
    ScoreDocument:
      type: object
      properties:
        scores:
          type: object
          additionalProperties:
            anyOf:
            - type: integer
            - type: number
        districts:
          type: array
          items:
            $ref: '#/components/schemas/DistrictFigures'
        contiguous:
          type: boolean
          description: Whether each district's units are connected in the graph.
        detached_pieces:
          type: integer
          description: Pieces of districts beyond one each, on the ground. A `contiguous` plan can have
            some, where a unit is itself in several parts.
        enclosed_districts:
          anyOf:
          - type: integer
          - type: 'null'
          description: Districts that one other wholly surrounds. Null if the map's outer border is unknown.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Notice'
      required:
      - scores
      - districts
      - contiguous
      - detached_pieces
      - enclosed_districts
      title: ScoreDocument
    ScoreRequest:
      type: object
      properties:
        plan:
          $ref: '#/components/schemas/PlanSource'
        objectives:
          type: array
          items:
            oneOf:
            - $ref: '#/components/schemas/PopulationDeviation'
            - $ref: '#/components/schemas/PopulationRange'
            - $ref: '#/components/schemas/PolsbyPopper'
            - $ref: '#/components/schemas/Reock'
            - $ref: '#/components/schemas/ConvexHull'
            - $ref: '#/components/schemas/LengthWidth'
            - $ref: '#/components/schemas/CutEdges'
            - $ref: '#/components/schemas/Perimeter'
            - $ref: '#/components/schemas/DetachedPieces'
            - $ref: '#/components/schemas/EnclosedDistricts'
            - $ref: '#/components/schemas/Splits'
            - $ref: '#/components/schemas/CommunitySplits'
            - $ref: '#/components/schemas/GroupShare'
            - $ref: '#/components/schemas/OpportunityDistricts'
            - $ref: '#/components/schemas/Seats'
            - $ref: '#/components/schemas/CompetitiveDistricts'
            - $ref: '#/components/schemas/EfficiencyGap'
            - $ref: '#/components/schemas/MeanMedian'
            - $ref: '#/components/schemas/PartisanBias'
            - $ref: '#/components/schemas/Proportionality'
            - $ref: '#/components/schemas/Declination'
            - $ref: '#/components/schemas/StatusQuo'
            - $ref: '#/components/schemas/CoreRetention'
            - $ref: '#/components/schemas/IncumbentPairs'
            - $ref: '#/components/schemas/DraProportionality'
            - $ref: '#/components/schemas/DraCompetitiveness'
            - $ref: '#/components/schemas/DraMinority'
            - $ref: '#/components/schemas/DraCompactness'
            - $ref: '#/components/schemas/DraSplitting'
            - $ref: '#/components/schemas/FormulaCriterion'
            - $ref: '#/components/schemas/WeightedSum'
            discriminator:
              propertyName: criterion
              mapping:
                population_deviation: '#/components/schemas/PopulationDeviation'
                population_range: '#/components/schemas/PopulationRange'
                polsby_popper: '#/components/schemas/PolsbyPopper'
                reock: '#/components/schemas/Reock'
                convex_hull: '#/components/schemas/ConvexHull'
                length_width: '#/components/schemas/LengthWidth'
                cut_edges: '#/components/schemas/CutEdges'
                perimeter: '#/components/schemas/Perimeter'
                detached_pieces: '#/components/schemas/DetachedPieces'
                enclosed_districts: '#/components/schemas/EnclosedDistricts'
                splits: '#/components/schemas/Splits'
                communities: '#/components/schemas/CommunitySplits'
                group_share: '#/components/schemas/GroupShare'
                opportunity_districts: '#/components/schemas/OpportunityDistricts'
                seats: '#/components/schemas/Seats'
                competitive_districts: '#/components/schemas/CompetitiveDistricts'
                efficiency_gap: '#/components/schemas/EfficiencyGap'
                mean_median: '#/components/schemas/MeanMedian'
                partisan_bias: '#/components/schemas/PartisanBias'
                proportionality: '#/components/schemas/Proportionality'
                declination: '#/components/schemas/Declination'
                status_quo: '#/components/schemas/StatusQuo'
                core_retention: '#/components/schemas/CoreRetention'
                incumbent_pairs: '#/components/schemas/IncumbentPairs'
                dra_proportionality: '#/components/schemas/DraProportionality'
                dra_competitiveness: '#/components/schemas/DraCompetitiveness'
                dra_minority: '#/components/schemas/DraMinority'
                dra_compactness: '#/components/schemas/DraCompactness'
                dra_splitting: '#/components/schemas/DraSplitting'
                formula: '#/components/schemas/FormulaCriterion'
                weighted_sum: '#/components/schemas/WeightedSum'
          minItems: 1
          maxItems: 64
          description: By default `population_deviation` and `polsby_popper`.
        members:
          anyOf:
          - type: array
            items:
              type: integer
              maximum: 100
              minimum: 1
            maxItems: 2000
          - type: 'null'
          default: null
          description: The members that each district elects, in the order of the labels. By default 1
            each.
        tolerance:
          type: number
          minimum: 0
          exclusiveMaximum: 1
          default: 0.01
          description: Used only by the `excess` count of `splits`.
      required:
      - plan
      title: ScoreRequest
      description: 'Any plan, valid or not, and the criteria to score it by. A job''s plan has that job''s

        `members` and `tolerance` by default.'
      additionalProperties: false
    Seats:
      type: object
      properties:
        criterion:
          const: seats
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        votes:
          oneOf:
          - type: array
            items:
              type: string
              minLength: 1
              maxLength: 255
              pattern: ^[^\x00]*$
            minItems: 2
            maxItems: 2
          - type: array
            items:
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 255
                pattern: ^[^\x00]*$
              minItems: 2
              maxItems: 2
            minItems: 1
            maxItems: 16
          description: The first party's votes, then the second's. With a list of such pairs, the score
            is the mean of the elections' scores.
      required:
      - criterion
      - votes
      title: Seats
      description: The number of seats in the districts that the first party wins. A tie is no win.
      additionalProperties: false
    Share:
      type: object
      properties:
        id:
          type: string
        url:
          type: string
          description: The viewer, for a browser or an iframe. It needs no key.
        geojson_url:
          type: string
          description: The frontier, for QGIS or a web map.
        columns:
          type: array
          items:
            type: string
          description: The columns of the map that it shows.
        expires_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        created_at:
          type: string
          format: date-time
      required:
      - id
      - url
      - geojson_url
      - columns
      - expires_at
      - created_at
      title: Share
    ShareList:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Share'
        next:
          anyOf:
          - type: string
          - type: 'null'
          description: The URL of the next page.
      required:
      - items
      - next
      title: ShareList
    ShareRequest:
      type: object
      properties:
        expires_in:
          anyOf:
          - type: number
            maximum: 3153600000
            exclusiveMinimum: 0
          - type: 'null'
          default: null
          description: Seconds, after which the link answers as a revoked one does.
        columns:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 255
            pattern: ^[^\x00]*$
          maxItems: 1000
          description: 'Columns of the job''s map to show, unit by unit: for shading, for the names of
            regions and for their splits. By default none but the population.'
      title: ShareRequest
      additionalProperties: false
    Splits:
      type: object
      properties:
        criterion:
          const: splits
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        column:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: Each unit's region.
        count:
          enum:
          - regions
          - multi
          - pieces
          - most
          - excess
          - people
          type: string
          default: regions
          description: '`regions`: those in two or more districts. `multi`: those in three or more. `pieces`:
            each region''s districts beyond the first, added up. `most`: the most districts that any region
            lies in. `excess`: each region''s districts beyond the fewest that could hold its people within
            the tolerance, added up. `people`: those who live outside their region''s most populous piece.'
        populated:
          type: boolean
          default: false
          description: A piece in which nobody lives is no piece.
      required:
      - criterion
      - column
      title: Splits
      description: 'How much the plan divides regions, such as counties or cities. A unit whose value
        is blank

        lies in no region and splits nothing.'
      additionalProperties: false
    StartSummary:
      type: object
      properties:
        scores:
          type: object
          additionalProperties:
            anyOf:
            - type: integer
            - type: number
        measures:
          type: object
          additionalProperties:
            anyOf:
            - type: integer
            - type: number
          description: The request's measures and constraints, by name.
        dominated_by:
          type: array
          items:
            type: string
          description: Frontier plans that are as good on every objective and better on one.
        beaten_by:
          type: array
          items:
            type: string
          description: Those of them that are better on every objective.
      required:
      - scores
      - dominated_by
      - beaten_by
      title: StartSummary
      description: A starting plan as it was given, before any repair.
    StatusQuo:
      type: object
      properties:
        criterion:
          const: status_quo
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        column:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
            pattern: ^[^\x00]*$
          - type: 'null'
          default: null
          description: The plan to compare with, unless `plan` gives it.
        plan:
          anyOf:
          - $ref: '#/components/schemas/PlanSource'
          - type: 'null'
          default: null
          description: 'In place of `column`: any plan source. A job keeps its own copy.'
      required:
      - criterion
      title: StatusQuo
      description: 'Likeness to another plan: `1 - VI / (2 ln k)`, where VI is the variation of information

        between the two, weighted by population, and k the number of districts.'
      additionalProperties: false
    Stop:
      type: object
      properties:
        bursts:
          anyOf:
          - oneOf:
            - type: integer
              maximum: 1000000000000
              minimum: 1
            - type: array
              items:
                type: integer
                maximum: 1000000000000
                minimum: 0
              maxItems: 256
          - type: 'null'
          default: null
          description: Bursts per run, or a list with one for each run.
        seconds:
          anyOf:
          - type: number
            maximum: 1000000000.0
            exclusiveMinimum: 0
          - type: 'null'
          default: null
          description: CPU seconds in the search.
        stall:
          anyOf:
          - type: integer
            maximum: 1000000000000
            minimum: 1
          - type: 'null'
          default: null
          description: Bursts in a row that do not improve the frontier.
        targets:
          anyOf:
          - type: object
            additionalProperties:
              type: number
            maxProperties: 16
          - type: 'null'
          default: null
          description: Scores by objective name, all of which one plan must reach.
      title: Stop
      description: 'Each run ends at the first rule reached. Without `bursts`, `seconds` or `stall`, that
        is

        after 30 seconds at the latest.'
      additionalProperties: false
    TableUpload:
      type: object
      properties:
        file:
          type: string
          format: binary
          description: A CSV or xlsx table with a column of unit ids.
        table_id:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The table's column of unit ids, or several with commas. By default the one that
            has them.
        decimal:
          enum:
          - .
          - ','
          type: string
          description: The decimal mark, where 1.204 could be read both ways.
        layer:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: Which sheet, or which table of an archive.
        encoding:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: Of text that is not Unicode, such as `shift_jis` or `cp1250`.
        rows:
          const: sum
          type: string
          description: '`sum` adds up the table''s rows of each unit.'
        pivot:
          type: string
          maxLength: 255
          pattern: ^[^\x00]*$
          description: A column of a long table, such as the party, or several with commas. Each of its
            values gets columns named `TITLE.VALUE`.
        replace:
          type: boolean
          default: false
          description: Units without a row lose their values in the columns that the table has. By default
            they keep them.
      required:
      - file
      title: TableUpload
      additionalProperties: false
    TileSet:
      type: object
      properties:
        tilejson:
          const: 3.0.0
          type: string
        tiles:
          type: array
          items:
            type: string
        bounds:
          type: array
          items:
            type: number
          description: West, south, east and north. TileJSON's bounds cannot cross longitude 180, so a
            map that does has the world's whole width.
        center:
          type: array
          items:
            type: number
          description: Longitude, latitude and zoom to open the map at.
        maxzoom:
          type: integer
        vector_layers:
          type: array
          items:
            type: object
            additionalProperties: true
      required:
      - tilejson
      - tiles
      - bounds
      - center
      - maxzoom
      - vector_layers
      title: TileSet
      description: TileJSON, which a web map takes as the `url` of a vector source.
    Tradeoff:
      type: object
      properties:
        x:
          type: string
        'y':
          type: string
        limits:
          type: object
          additionalProperties:
            type: number
        plans_within_limits:
          type: integer
        steps:
          type: array
          items:
            $ref: '#/components/schemas/TradeoffStep'
          description: From the lowest `x` to the highest.
      required:
      - x
      - 'y'
      - limits
      - plans_within_limits
      - steps
      title: Tradeoff
      description: The frontier of two scores, among a job's plans that are no worse than each limit.
    TradeoffStep:
      type: object
      properties:
        plan:
          type: string
        x:
          anyOf:
          - type: integer
          - type: number
        'y':
          anyOf:
          - type: integer
          - type: number
        x_change:
          anyOf:
          - type: integer
          - type: number
          - type: 'null'
          default: null
        y_change:
          anyOf:
          - type: integer
          - type: number
          - type: 'null'
          default: null
        price:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: How much of `y` is given up for a gain of 1 in `x`, between the two.
      required:
      - plan
      - x
      - 'y'
      title: TradeoffStep
      description: The changes are from the step before, so the first has none.
    UploadedPlan:
      type: object
      properties:
        name:
          type: string
        districts:
          type: array
          items:
            anyOf:
            - type: integer
            - type: string
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Notice'
      required:
      - name
      - districts
      - warnings
      title: UploadedPlan
    Usage:
      type: object
      properties:
        user:
          $ref: '#/components/schemas/User'
        quotas:
          $ref: '#/components/schemas/Quotas'
        used:
          $ref: '#/components/schemas/Used'
      required:
      - user
      - quotas
      - used
      title: Usage
    Used:
      type: object
      properties:
        waiting_jobs:
          type: integer
        cpu_seconds_per_day:
          type: number
        stored_bytes:
          type: integer
        requests_per_minute:
          type: integer
      required:
      - waiting_jobs
      - cpu_seconds_per_day
      - stored_bytes
      - requests_per_minute
      title: Used
    User:
      type: object
      properties:
        id:
          type: string
        name:
          type: string
        admin:
          type: boolean
        disabled:
          type: boolean
        quotas:
          $ref: '#/components/schemas/Quotas'
        created_at:
          type: string
          format: date-time
      required:
      - id
      - name
      - admin
      - disabled
      - quotas
      - created_at
      title: User
    UserChanges:
      type: object
      properties:
        disabled:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
          description: Keys and links stop working; work waits.
        quotas:
          anyOf:
          - $ref: '#/components/schemas/QuotaChanges'
          - type: 'null'
          default: null
      title: UserChanges
      additionalProperties: false
    UserList:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/User'
        next:
          anyOf:
          - type: string
          - type: 'null'
          description: The URL of the next page.
      required:
      - items
      - next
      title: UserList
    UserRequest:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
        admin:
          type: boolean
          default: false
          description: Administrators manage users and their quotas.
      required:
      - name
      title: UserRequest
      additionalProperties: false
    Webhook:
      type: object
      properties:
        id:
          type: string
        url:
          type: string
        events:
          type: array
          items:
            enum:
            - job.succeeded
            - job.failed
            - job.cancelled
            - map.ready
            - map.failed
            type: string
        disabled:
          type: boolean
          default: false
          description: Its receiver answered 410, so it gets no events.
        deliveries:
          type: array
          items:
            $ref: '#/components/schemas/Delivery'
          description: The latest 20, newest first.
        created_at:
          type: string
          format: date-time
      required:
      - id
      - url
      - events
      - deliveries
      - created_at
      title: Webhook
    WebhookList:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Webhook'
        next:
          anyOf:
          - type: string
          - type: 'null'
          description: The URL of the next page.
      required:
      - items
      - next
      title: WebhookList
    WebhookRequest:
      type: object
      properties:
        url:
          type: string
          maxLength: 2000
          description: Where to POST. Its host must be public.
        events:
          type: array
          items:
            enum:
            - job.succeeded
            - job.failed
            - job.cancelled
            - map.ready
            - map.failed
            type: string
          minItems: 1
          maxItems: 20
          default:
          - job.succeeded
          - job.failed
          - job.cancelled
          - map.ready
          - map.failed
      required:
      - url
      title: WebhookRequest
      additionalProperties: false
    WeightedSum:
      type: object
      properties:
        criterion:
          const: weighted_sum
          type: string
        name:
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\x00]*$
          description: The key of the score in results, and what messages call it. By default the criterion's
            name.
        goal:
          anyOf:
          - enum:
            - min
            - max
            type: string
          - type: 'null'
          default: null
          description: Objectives and measures only. By default the criterion's own.
        resolution:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          default: null
          description: 'Objectives only: scores in the same step of this size count as equal.'
        min:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the lowest value allowed.'
        max:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'Constraints only: the highest value allowed.'
        weight:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          default: null
          description: 'Terms of a weighted sum only: the factor on the value.'
        terms:
          type: array
          items:
            oneOf:
            - $ref: '#/components/schemas/PopulationDeviation'
            - $ref: '#/components/schemas/PopulationRange'
            - $ref: '#/components/schemas/PolsbyPopper'
            - $ref: '#/components/schemas/Reock'
            - $ref: '#/components/schemas/ConvexHull'
            - $ref: '#/components/schemas/LengthWidth'
            - $ref: '#/components/schemas/CutEdges'
            - $ref: '#/components/schemas/Perimeter'
            - $ref: '#/components/schemas/DetachedPieces'
            - $ref: '#/components/schemas/EnclosedDistricts'
            - $ref: '#/components/schemas/Splits'
            - $ref: '#/components/schemas/CommunitySplits'
            - $ref: '#/components/schemas/GroupShare'
            - $ref: '#/components/schemas/OpportunityDistricts'
            - $ref: '#/components/schemas/Seats'
            - $ref: '#/components/schemas/CompetitiveDistricts'
            - $ref: '#/components/schemas/EfficiencyGap'
            - $ref: '#/components/schemas/MeanMedian'
            - $ref: '#/components/schemas/PartisanBias'
            - $ref: '#/components/schemas/Proportionality'
            - $ref: '#/components/schemas/Declination'
            - $ref: '#/components/schemas/StatusQuo'
            - $ref: '#/components/schemas/CoreRetention'
            - $ref: '#/components/schemas/IncumbentPairs'
            - $ref: '#/components/schemas/DraProportionality'
            - $ref: '#/components/schemas/DraCompetitiveness'
            - $ref: '#/components/schemas/DraMinority'
            - $ref: '#/components/schemas/DraCompactness'
            - $ref: '#/components/schemas/DraSplitting'
            - $ref: '#/components/schemas/FormulaCriterion'
            discriminator:
              propertyName: criterion
              mapping:
                population_deviation: '#/components/schemas/PopulationDeviation'
                population_range: '#/components/schemas/PopulationRange'
                polsby_popper: '#/components/schemas/PolsbyPopper'
                reock: '#/components/schemas/Reock'
                convex_hull: '#/components/schemas/ConvexHull'
                length_width: '#/components/schemas/LengthWidth'
                cut_edges: '#/components/schemas/CutEdges'
                perimeter: '#/components/schemas/Perimeter'
                detached_pieces: '#/components/schemas/DetachedPieces'
                enclosed_districts: '#/components/schemas/EnclosedDistricts'
                splits: '#/components/schemas/Splits'
                communities: '#/components/schemas/CommunitySplits'
                group_share: '#/components/schemas/GroupShare'
                opportunity_districts: '#/components/schemas/OpportunityDistricts'
                seats: '#/components/schemas/Seats'
                competitive_districts: '#/components/schemas/CompetitiveDistricts'
                efficiency_gap: '#/components/schemas/EfficiencyGap'
                mean_median: '#/components/schemas/MeanMedian'
                partisan_bias: '#/components/schemas/PartisanBias'
                proportionality: '#/components/schemas/Proportionality'
                declination: '#/components/schemas/Declination'
                status_quo: '#/components/schemas/StatusQuo'
                core_retention: '#/components/schemas/CoreRetention'
                incumbent_pairs: '#/components/schemas/IncumbentPairs'
                dra_proportionality: '#/components/schemas/DraProportionality'
                dra_competitiveness: '#/components/schemas/DraCompetitiveness'
                dra_minority: '#/components/schemas/DraMinority'
                dra_compactness: '#/components/schemas/DraCompactness'
                dra_splitting: '#/components/schemas/DraSplitting'
                formula: '#/components/schemas/FormulaCriterion'
          minItems: 1
          maxItems: 16
          description: Criteria with their options, each with a `weight`. Sums do not nest.
      required:
      - criterion
      - terms
      title: WeightedSum
      description: 'The sum of other criteria''s scores, each times its weight. Give a term whose own
        goal is

        the opposite of the sum''s a negative weight.'
      additionalProperties: false
    burstfront__errors__Notice:
      type: object
      properties:
        code:
          type: string
        detail:
          type: string
        units:
          type: array
          items:
            type: string
          default: []
        parts:
          type: array
          items:
            $ref: '#/components/schemas/MessagePart'
          default: []
        columns:
          type: array
          items:
            type: string
          default: []
      required:
      - code
      - detail
      title: burstfront__errors__Notice
      description: 'Something that was repaired, guessed or skipped. Programs match on `code`.


        `units` has the ids of some units that it is about. `parts` is as in an error. A map''s warning

        that has `columns` is about those alone, and goes when they are replaced or deleted.'
      deprecated: true
    burstfront__service__resources__documents__Notice:
      type: object
      properties:
        code:
          type: string
        detail:
          type: string
        units:
          type: array
          items:
            type: string
          default: []
        parts:
          type: array
          items:
            $ref: '#/components/schemas/MessagePart'
          default: []
        columns:
          type: array
          items:
            type: string
          default: []
      required:
      - code
      - detail
      title: burstfront__service__resources__documents__Notice
      description: 'Something that was repaired, guessed or skipped. Programs match on `code`.


        `units` has the ids of some units that it is about. `parts` is as in an error. A map''s warning

        that has `columns` is about those alone, and goes when they are replaced or deleted.'
      deprecated: true
